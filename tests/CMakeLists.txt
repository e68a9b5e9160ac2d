file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/tests/(fixtures|fuzz)/")
add_executable(panelrig-tests ${sources})
target_link_libraries(panelrig-tests PRIVATE panelrig_host PkgConfig::CRITERION)
target_compile_definitions(panelrig-tests PRIVATE SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
add_dependencies(panelrig-tests panelrig panelrig-cases unsound-cases)

add_executable(unsound-cases fixtures/unsound_cases.c)
target_link_libraries(unsound-cases PRIVATE panelrig_harness)
set_target_properties(unsound-cases PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec/panelrig)
