# Writes MACRO(name) into a file for each source that matches a glob, so that adding a chip
# or a command takes no edit elsewhere. The name is the first group of the regular expression.
function(write_registry output macro glob name_regex)
  file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${glob})
  list(TRANSFORM entries REPLACE "${name_regex}" "${macro}(\\1)\n")
  string(JOIN "" content ${entries})
  file(CONFIGURE OUTPUT ${output} CONTENT "${content}")
endfunction()
