pkg_check_modules(SIGROK REQUIRED IMPORTED_TARGET libsigrok)

add_executable(panelrig-analyzer main.c device.c acquire.c change_log.c)
target_link_libraries(panelrig-analyzer PRIVATE panelrig_host PkgConfig::SIGROK)
set_target_properties(panelrig-analyzer PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec/panelrig)
add_dependencies(panelrig panelrig-analyzer)
