# The emulator's quick core runs inside Node.js, so it is WebAssembly, which takes clang and lld.
find_program(CLANG clang REQUIRED)
find_program(WASM_LD wasm-ld REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.c)
set(quick_core ${share_dir}/emulator/quick-core.wasm)
add_custom_command(
  OUTPUT ${quick_core}
  COMMAND ${CLANG} --target=wasm32 -std=c11 -O2 -flto -fno-strict-aliasing -ffreestanding -nostdlib
          -Wall -Wextra -Werror -Wshadow -Wl,--no-entry -I${PROJECT_SOURCE_DIR} ${sources}
          -o ${quick_core}
  DEPENDS ${sources} machine.h
  COMMENT "Building the emulator's quick core"
  VERBATIM)
add_custom_target(quick_core ALL DEPENDS ${quick_core})
