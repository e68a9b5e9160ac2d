# Makes the text files that match the globs part of a target, as a table
# `const struct embedded_file NAME[]` in the order of their paths, with an empty row at its end.
# Sub-folders are searched too, and no two files may share a name. See cmake/embedded.h.
function(embed_files target name)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${ARGN})
  set(arrays "")
  set(rows "")
  foreach(file IN LISTS files)
    cmake_path(GET file FILENAME file_name)
    string(MAKE_C_IDENTIFIER "file_${file_name}" array)
    file(READ ${file} bytes HEX)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
    string(APPEND arrays "static const char ${array}[] = {${bytes}0};\n")
    string(APPEND rows "{\"${file_name}\", ${array}},\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  file(CONFIGURE OUTPUT ${name}.c @ONLY CONTENT "#include \"cmake/embedded.h\"
${arrays}const struct embedded_file ${name}[] = {\n${rows}{0}};\n")
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${name}.c)
endfunction()
