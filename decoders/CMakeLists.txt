file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
write_registry(controller_list.inc CONTROLLER controllers/*/model.c "^controllers/(.*)/model.c$")

add_library(panelrig_decoders STATIC ${sources})
target_include_directories(panelrig_decoders PUBLIC ${PROJECT_SOURCE_DIR}
                           PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
