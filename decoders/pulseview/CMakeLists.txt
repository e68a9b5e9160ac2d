add_executable(write-pulseview-decoders main.c)
target_link_libraries(write-pulseview-decoders PRIVATE panelrig_host)
set_target_properties(write-pulseview-decoders PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

if(NOT PANELRIG_SHARE_FROM)
  file(GLOB python_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/decoders/pulseview/*.py)
  add_custom_command(
    OUTPUT written.stamp
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${share_dir}/pulseview
    COMMAND write-pulseview-decoders ${share_dir}/pulseview ${python_sources}
    COMMAND ${CMAKE_COMMAND} -E touch written.stamp
    DEPENDS write-pulseview-decoders ${python_sources}
    COMMENT "Writing the PulseView decoders"
    VERBATIM)
  add_custom_target(pulseview ALL DEPENDS written.stamp)
endif()
