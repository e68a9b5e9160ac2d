pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET GLOBAL criterion)

# Objects, not an archive: nothing refers to Criterion's hooks, so a linker would drop them.
file(GLOB harness_sources CONFIGURE_DEPENDS harness/*.c)
add_library(panelrig_harness OBJECT ${harness_sources})
target_link_libraries(panelrig_harness PUBLIC panelrig_host PkgConfig::CRITERION)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM sources ${harness_sources})
set(PANELRIG_CASES "" CACHE PATH "A folder with your own Criterion cases")
if(PANELRIG_CASES)
  file(GLOB_RECURSE users_cases CONFIGURE_DEPENDS ${PANELRIG_CASES}/*.c)
  if(NOT users_cases)
    message(FATAL_ERROR "PANELRIG_CASES is '${PANELRIG_CASES}', which holds no C files")
  endif()
  list(APPEND sources ${users_cases})
endif()
add_executable(panelrig-cases ${sources})
target_link_libraries(panelrig-cases PRIVATE panelrig_harness)
set_target_properties(panelrig-cases PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec/panelrig)
