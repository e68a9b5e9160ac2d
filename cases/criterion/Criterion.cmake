# Criterion starts a new process for each case. Its shared library brings some twenty others,
# through libgit2, and loading them costs more than most cases do. So the archive of version 2.4,
# whose insides the two files here know, is linked where the system has it.
pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET GLOBAL criterion)
find_library(CRITERION_ARCHIVE libcriterion.a HINTS ${CRITERION_LIBRARY_DIRS})
find_library(BOXFORT_ARCHIVE libboxfort.a HINTS ${CRITERION_LIBRARY_DIRS})
find_library(NANOPB_ARCHIVE libprotobuf-nanopb.a HINTS ${CRITERION_LIBRARY_DIRS})
pkg_check_modules(FOR_CRITERION IMPORTED_TARGET GLOBAL libffi nanomsg)

add_library(panelrig_criterion INTERFACE)
if(CRITERION_VERSION MATCHES "^2\\.4\\." AND CRITERION_ARCHIVE AND BOXFORT_ARCHIVE AND NANOPB_ARCHIVE
   AND FOR_CRITERION_FOUND)
  add_library(quick_criterion OBJECT criterion/hooks_once.c criterion/without_libgit2.c)
  target_include_directories(panelrig_criterion INTERFACE ${CRITERION_INCLUDE_DIRS})
  target_link_options(panelrig_criterion INTERFACE
                      LINKER:--wrap=criterion_initialize,--wrap=cri_report_init)
  target_link_libraries(panelrig_criterion INTERFACE $<TARGET_OBJECTS:quick_criterion>
                        ${CRITERION_ARCHIVE} ${BOXFORT_ARCHIVE} ${NANOPB_ARCHIVE}
                        PkgConfig::FOR_CRITERION)
  add_dependencies(panelrig_criterion quick_criterion)
  foreach(package IN ITEMS libcriterion-dev libboxfort-dev libnanopb-dev)
    install(FILES /usr/share/doc/${package}/copyright DESTINATION share/doc/panelrig
            RENAME copyright.${package} OPTIONAL)
  endforeach()
else()
  target_link_libraries(panelrig_criterion INTERFACE PkgConfig::CRITERION)
endif()
