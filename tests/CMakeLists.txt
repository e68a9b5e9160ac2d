file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/tests/(fixtures|fuzz)/")
add_executable(panelrig-tests ${sources} ../cases/harness/quick_start.c)
target_link_libraries(panelrig-tests PRIVATE panelrig_jobs PkgConfig::CRITERION)
target_compile_definitions(panelrig-tests PRIVATE SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
add_dependencies(panelrig-tests panelrig panelrig-cases unsound-cases)

add_helper_program(unsound-cases fixtures panelrig_harness)
