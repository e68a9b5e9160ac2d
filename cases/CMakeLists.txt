pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET GLOBAL criterion)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_executable(panelrig-cases ${sources})
target_link_libraries(panelrig-cases PRIVATE panelrig_host PkgConfig::CRITERION)
set_target_properties(panelrig-cases PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec/panelrig)
