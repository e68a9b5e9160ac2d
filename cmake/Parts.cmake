# A part is the C files under a folder, as the library panelrig_NAME. It links only parts that were
# added before it. tests/layout holds the includes to the same order.
function(add_part name folder)
  cmake_parse_arguments(PARSE_ARGV 2 part "" EXCLUDE "USES;LINKS")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.c)
  if(part_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX "${folder}.*(${part_EXCLUDE})")
  endif()
  list(TRANSFORM part_USES PREPEND panelrig_)
  add_library(panelrig_${name} STATIC ${sources})
  target_include_directories(panelrig_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(panelrig_${name} PUBLIC ${part_USES} ${part_LINKS})
endfunction()

# For targets above the reports, which build the precompiled header.
function(use_library_headers)
  foreach(target IN LISTS ARGN)
    target_precompile_headers(${target} REUSE_FROM panelrig_reports)
  endforeach()
endfunction()

# A program that panelrig starts. The other arguments are what it links.
function(add_helper_program name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${ARGN})
  use_library_headers(${name})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${libexec_dir})
endfunction()

set(libexec_dir ${PROJECT_BINARY_DIR}/libexec/panelrig)
pkg_check_modules(JSON REQUIRED IMPORTED_TARGET json-c)
