# It is preloaded into any program, so it must not need a sanitizer's runtime.
add_library(panelrig-pty MODULE pty_shim.c)
target_compile_options(panelrig-pty PRIVATE -fno-sanitize=all)
target_link_options(panelrig-pty PRIVATE -fno-sanitize=all)
set_target_properties(panelrig-pty PROPERTIES
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec/panelrig)
add_dependencies(panelrig panelrig-pty)
