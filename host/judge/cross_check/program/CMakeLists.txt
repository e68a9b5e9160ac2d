pkg_check_modules(SIGROK_DECODE REQUIRED IMPORTED_TARGET libsigrokdecode)

add_executable(panelrig-cross-check main.c)
target_link_libraries(panelrig-cross-check PRIVATE panelrig_host PkgConfig::SIGROK_DECODE)
set_target_properties(panelrig-cross-check PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec/panelrig)
add_dependencies(panelrig panelrig-cross-check)
