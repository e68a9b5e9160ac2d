# A project of its own, since libFuzzer needs clang. scripts/fuzz builds and runs it.
cmake_minimum_required(VERSION 3.25)
project(panelrig_fuzz LANGUAGES C)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET glib-2.0 yaml-0.1 json-c libpng libzip
                  libisal)
find_library(CSV_LIBRARY csv REQUIRED)
add_compile_definitions(_GNU_SOURCE)
add_compile_options(-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
add_link_options(-fsanitize=fuzzer,address,undefined)

# The installed profiles, where a bench file looks for them. They and the benches are seeds too.
file(GLOB profiles CONFIGURE_DEPENDS ${root}/cases/*/profiles/*.yaml)
file(GLOB benches CONFIGURE_DEPENDS ${root}/docs/benches/*.yaml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${profiles} ${benches})
file(COPY ${profiles} DESTINATION share/panelrig/profiles)
file(COPY ${profiles} DESTINATION seeds/profile)
file(COPY ${benches} DESTINATION seeds/bench)

include(${root}/decoders/Controllers.cmake)
set(globs decoders/*.c host/base/*.c host/judge/capture/*.c host/judge/diagnosis/*.c
          host/judge/identify/*.c host/judge/profile/*.c)
list(TRANSFORM globs PREPEND ${root}/)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${globs})
list(FILTER sources EXCLUDE REGEX /pulseview/)
foreach(name judge/check judge/waivers bench/pin_map bench/live/analyzer_entry
             bench/live/bench_file bench/live/meter_entry bench/live/placeholders jobs/lot/names
             jobs/lot/import/sheet jobs/lot/import/workbook jobs/farm/lab_benches
             jobs/farm/lab_file)
  list(APPEND sources ${root}/host/${name}.c)
endforeach()
add_library(readers STATIC ${sources} ${root}/reports/data/json.c ${root}/rig-fw/link/frame.c
                           input_files.c)
target_include_directories(readers PUBLIC ${root} PRIVATE ${PROJECT_BINARY_DIR})
target_link_libraries(readers PUBLIC PkgConfig::LIBRARIES ${CSV_LIBRARY} m)

function(add_fuzzer name source)
  add_executable(fuzz-${name} ${source})
  target_link_libraries(fuzz-${name} PRIVATE readers)
  target_compile_definitions(fuzz-${name} PRIVATE ${ARGN})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/seeds/${name})
endfunction()

add_fuzzer(sigrok capture.c WRITE_INPUT=input_as_archive)
add_fuzzer(dsview capture.c WRITE_INPUT=input_as_archive)
add_fuzzer(sal capture.c WRITE_INPUT=input_as_archive)
add_fuzzer(vcd capture.c WRITE_INPUT=input_as_file)
add_fuzzer(csv capture.c WRITE_INPUT=input_as_file)
add_fuzzer(lac capture.c WRITE_INPUT=input_as_file)
add_fuzzer(saleae capture.c WRITE_INPUT=input_as_saleae_folder)
foreach(name yaml profile bench waivers sheet link diagnosis lab)
  add_fuzzer(${name} ${name}.c)
endforeach()

pkg_check_modules(ELF REQUIRED IMPORTED_TARGET libelf)
file(GLOB loaders CONFIGURE_DEPENDS ${root}/host/bench/emulated/image/*.c)
foreach(name elf uf2)
  add_fuzzer(${name} image.c)
  target_sources(fuzz-${name} PRIVATE ${loaders})
  target_link_libraries(fuzz-${name} PRIVATE PkgConfig::ELF)
endforeach()
