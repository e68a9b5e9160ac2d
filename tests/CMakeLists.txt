file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/tests/(fixtures|fuzz)/")
add_executable(panelrig-tests ${sources})
target_link_libraries(panelrig-tests PRIVATE panelrig_jobs panelrig_criterion)
target_compile_definitions(panelrig-tests PRIVATE SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
# Assertions expand to much code, which is slow to optimise and seldom runs twice.
target_compile_options(panelrig-tests PRIVATE -O0)
target_precompile_headers(panelrig-tests PRIVATE ../cmake/library_headers.h <criterion/criterion.h>)
add_dependencies(panelrig-tests panelrig panelrig-cases unsound-cases)

add_helper_program(unsound-cases fixtures panelrig_harness)

# The program that the tests trace needs the Pico's compiler, and the SDK that the firmware has.
include(ExternalProject)
if(PANELRIG_SHARE_FROM)
  load_cache(${PANELRIG_SHARE_FROM}/firmware READ_WITH_PREFIX firmware_ PICO_SDK_PATH)
  set(PICO_SDK_PATH ${firmware_PICO_SDK_PATH})
endif()
ExternalProject_Add(traced-program
  SOURCE_DIR ${CMAKE_CURRENT_SOURCE_DIR}/fixtures/program
  BINARY_DIR ${PROJECT_BINARY_DIR}/traced-program
  CMAKE_ARGS --log-level=WARNING -DPICO_SDK_PATH=${PICO_SDK_PATH}
  BUILD_ALWAYS ON
  INSTALL_COMMAND "")
add_dependencies(panelrig-tests traced-program)
target_compile_definitions(panelrig-tests PRIVATE
                           TRACED_PROGRAM="${PROJECT_BINARY_DIR}/traced-program/app")
