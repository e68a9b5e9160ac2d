pkg_check_modules(HOST_LIBRARIES REQUIRED IMPORTED_TARGET
                  glib-2.0 sqlite3 yaml-0.1 json-c libpng libzip libisal libserialport)
find_library(CSV_LIBRARY csv REQUIRED)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS *.c)
file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.c)
list(REMOVE_ITEM library_sources ${cli_sources})
list(FILTER library_sources EXCLUDE REGEX "/host/programs/")

# Both ends of the link frame their messages with the same code.
add_library(panelrig_host STATIC ${library_sources} ${PROJECT_SOURCE_DIR}/rig-fw/link/frame.c)
target_link_libraries(panelrig_host PUBLIC panelrig_decoders PkgConfig::HOST_LIBRARIES
                      ${CSV_LIBRARY} m)
embed_files(panelrig_host schema_files store/schema/*.sql)

write_registry(command_list.inc COMMAND cli/commands/*.c "^cli/commands/(.*)\\.c$")
add_executable(panelrig ${cli_sources})
target_include_directories(panelrig PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(panelrig PRIVATE panelrig_reports panelrig_host)

# Libraries that are slow to load, or that may abort, get a process of their own.
file(GLOB programs CONFIGURE_DEPENDS programs/*/CMakeLists.txt)
foreach(program IN LISTS programs)
  cmake_path(GET program PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
