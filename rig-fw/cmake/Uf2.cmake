# Makes TARGET.uf2 beside TARGET.elf. The SDK's own picotool does not run on Debian 12.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
function(add_uf2_output target)
  pico_add_bin_output(${target})
  add_custom_command(TARGET ${target} POST_BUILD
    COMMAND Python3::Interpreter ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/make_uf2.py ${target}.bin
            ${target}.uf2
    VERBATIM)
endfunction()
