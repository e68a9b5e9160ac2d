if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_FLAGS_RELEASE -O2)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# Tables leave out the trailing members that a row does not need.
add_compile_options(-Wall -Wextra -Werror -Wshadow -Wno-missing-field-initializers)
# Some libraries ask for -pthread, and a precompiled header serves only the flags that made it.
add_compile_options(-pthread -Wno-error=invalid-pch)
add_compile_definitions(_GNU_SOURCE PANELRIG_VERSION="${PROJECT_VERSION}")
add_link_options(LINKER:--as-needed) # a case then starts without the libraries of other parts

if(PANELRIG_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
  # The tests start some ten thousand processes, and these have little to load or relocate.
  string(APPEND CMAKE_EXE_LINKER_FLAGS " -no-pie -static-libasan -static-libubsan")
endif()

if(PANELRIG_COVERAGE)
  add_compile_options(--coverage -fprofile-update=atomic)
  add_link_options(--coverage)
endif()

find_package(PkgConfig REQUIRED)
