cmake_minimum_required(VERSION 3.25)
project(panelrig VERSION 0.1.0 LANGUAGES C)

option(PANELRIG_SANITIZE "Build the host code with ASan and UBSan" OFF)
option(PANELRIG_TESTS "Build panelrig's own tests" OFF)
set(PANELRIG_SHARE_FROM "" CACHE PATH
    "Another build folder, whose firmware, emulator and profiles this build uses")

include(cmake/HostFlags.cmake)
include(cmake/Embed.cmake)
include(cmake/Registry.cmake)
if(PANELRIG_SHARE_FROM)
  file(CREATE_LINK ${PANELRIG_SHARE_FROM}/share ${PROJECT_BINARY_DIR}/share SYMBOLIC)
else()
  include(cmake/SharedFiles.cmake)
  include(cmake/Firmware.cmake)
endif()

add_subdirectory(decoders)
add_subdirectory(host)
add_subdirectory(cases)
if(PANELRIG_TESTS)
  add_subdirectory(tests)
endif()
