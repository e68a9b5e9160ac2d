cmake_minimum_required(VERSION 3.25)

set(PICO_BOARD pico)
set(PICO_NO_PICOTOOL 1)
set(CMAKE_BUILD_TYPE Release)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(${PICO_SDK_PATH}/pico_sdk_init.cmake)
project(panelrig_firmware LANGUAGES C CXX ASM)
set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
pico_sdk_init()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS *.h)
add_executable(panelrig-fw ${sources})
target_include_directories(panelrig-fw PRIVATE .. api usb)
target_link_libraries(panelrig-fw PRIVATE pico_stdlib pico_unique_id pico_bootrom tinyusb_device
                      hardware_pio hardware_dma hardware_watchdog)
set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "-Wall;-Wextra;-Werror")

# The build is named after its sources, so the same sources always report the same build.
set(digests ${PICO_SDK_VERSION_STRING})
foreach(file IN LISTS sources headers)
  file(SHA256 ${file} digest)
  string(APPEND digests ${digest})
endforeach()
string(SHA256 digest "${digests}")
string(SUBSTRING ${digest} 0 12 digest)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources} ${headers})
set_property(SOURCE app/requests.c PROPERTY COMPILE_DEFINITIONS
             FIRMWARE_BUILD="${PANELRIG_VERSION}+${digest}")

# Everything runs from RAM, so that no cache miss stretches a driver's timing.
pico_set_binary_type(panelrig-fw copy_to_ram)

# GPIO 0 and 1 are data lines, not a UART. The emulator has no boot ROM to call into.
pico_enable_stdio_uart(panelrig-fw 0)
pico_set_float_implementation(panelrig-fw compiler)
pico_set_double_implementation(panelrig-fw compiler)
pico_set_mem_ops_implementation(panelrig-fw compiler)
pico_set_bit_ops_implementation(panelrig-fw compiler)
pico_add_bin_output(panelrig-fw)
