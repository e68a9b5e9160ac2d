file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(panelrig_reports STATIC ${sources})
target_link_libraries(panelrig_reports PUBLIC panelrig_host)
embed_files(panelrig_reports page_assets *.html *.css *.js)
