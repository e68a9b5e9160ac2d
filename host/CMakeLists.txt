pkg_check_modules(FOR_BASE REQUIRED IMPORTED_TARGET yaml-0.1 libpng)
pkg_check_modules(FOR_JUDGE REQUIRED IMPORTED_TARGET libzip libisal)
pkg_check_modules(SERIAL_PORT REQUIRED IMPORTED_TARGET libserialport)
pkg_check_modules(SIGROK REQUIRED IMPORTED_TARGET libsigrok)
pkg_check_modules(SIGROK_DECODE REQUIRED IMPORTED_TARGET libsigrokdecode)
pkg_check_modules(DWARF REQUIRED IMPORTED_TARGET libdw libelf)
pkg_check_modules(XLSX REQUIRED IMPORTED_TARGET xlsxwriter)
find_library(CSV_LIBRARY csv REQUIRED)

add_part(link rig-fw/link) # both ends frame their messages with the same code
add_part(base host/base USES reports LINKS PkgConfig::FOR_BASE)
add_part(judge host/judge USES base LINKS PkgConfig::FOR_JUDGE EXCLUDE /program/)
add_part(store host/store USES judge)
add_part(bench host/bench USES judge link LINKS PkgConfig::SERIAL_PORT PkgConfig::DWARF
         EXCLUDE _program/|/pty_shim/|/quick_core/)
add_part(jobs host/jobs USES bench store LINKS ${CSV_LIBRARY} PkgConfig::XLSX)
embed_files(panelrig_store schema_files store/schema/*.sql)

write_registry(command_list.inc COMMAND cli/commands/*.c "^cli/commands/(.*)\\.c$")
file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(panelrig ${cli_sources})
target_include_directories(panelrig PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(panelrig PRIVATE panelrig_jobs)
use_library_headers(panelrig panelrig_base panelrig_judge panelrig_store panelrig_bench panelrig_jobs)

# Libraries that are slow to load, or that may abort, get a process of their own.
add_helper_program(panelrig-analyzer bench/live/analyzer_program panelrig_bench PkgConfig::SIGROK)
add_helper_program(panelrig-capture-command bench/live/command_program panelrig_bench)
add_subdirectory(bench/live/logic2_program)
add_helper_program(panelrig-meter bench/live/meter_program panelrig_base PkgConfig::SIGROK)
configure_file(jobs/lot/import/read_workbook.py ${libexec_dir}/panelrig-read-workbook COPYONLY)
add_helper_program(panelrig-cross-check judge/cross_check/program panelrig_judge
                   PkgConfig::SIGROK_DECODE)

# It is preloaded into any program, so it must not need a sanitizer's runtime.
add_library(panelrig-pty MODULE bench/served/pty_shim/pty_shim.c)
target_compile_options(panelrig-pty PRIVATE -fno-sanitize=all)
target_link_options(panelrig-pty PRIVATE -fno-sanitize=all)
set_target_properties(panelrig-pty PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${libexec_dir})
add_dependencies(panelrig panelrig-analyzer panelrig-capture-command panelrig-meter
                 panelrig-cross-check panelrig-pty)
