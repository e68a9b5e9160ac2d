pkg_check_modules(FOR_REPORTS REQUIRED IMPORTED_TARGET glib-2.0 sqlite3)
add_part(reports reports USES decoders LINKS PkgConfig::FOR_REPORTS PkgConfig::JSON m)
embed_files(panelrig_reports page_assets *.html *.css *.js)
target_precompile_headers(panelrig_reports PRIVATE ../cmake/library_headers.h)
