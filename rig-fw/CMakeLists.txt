cmake_minimum_required(VERSION 3.25)

include(cmake/Version.cmake)
include(cmake/FindSdk.cmake)
set(PICO_BOARD pico)
set(PICO_NO_PICOTOOL 1)
set(users_build_type "${CMAKE_BUILD_TYPE}")
set(CMAKE_BUILD_TYPE Release)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(${PICO_SDK_PATH}/pico_sdk_init.cmake)
project(panelrig_firmware LANGUAGES C CXX ASM)
set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
pico_sdk_init()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS *.h)
file(GLOB_RECURSE platform_sources CONFIGURE_DEPENDS platforms/*.c platforms/*.cpp)
list(FILTER sources EXCLUDE REGEX "/rig-fw/(examples|platforms)/")
list(FILTER headers EXCLUDE REGEX "/rig-fw/examples/")
add_executable(panelrig-fw rig.o)
set_target_properties(panelrig-fw PROPERTIES LINKER_LANGUAGE CXX)
target_include_directories(panelrig-fw PRIVATE api usb)
target_link_libraries(panelrig-fw PRIVATE pico_stdlib pico_unique_id pico_bootrom tinyusb_device
                      hardware_pio hardware_dma hardware_watchdog hardware_spi hardware_i2c hardware_pwm)

# With our warnings and the SDK's headers, but without another copy of the SDK's sources.
function(compile_as_the_rig target)
  target_include_directories(${target} PRIVATE .. api usb)
  target_include_directories(${target} SYSTEM PRIVATE
    "$<FILTER:$<TARGET_PROPERTY:panelrig-fw,INCLUDE_DIRECTORIES>,EXCLUDE,/rig-fw/(api|usb)$>")
  target_compile_definitions(${target} PRIVATE $<TARGET_PROPERTY:panelrig-fw,COMPILE_DEFINITIONS>)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Werror -ffunction-sections -fdata-sections)
endfunction()

# The rig's own code becomes one object that hides its names, so a user's driver is free to have a
# power_on too, or the names of a reference driver.
add_library(rig OBJECT ${sources})
compile_as_the_rig(rig)
if(PANELRIG_DRIVERS)
  set(placement -T ${CMAKE_CURRENT_SOURCE_DIR}/cmake/drivers_in_flash.ld)
endif()
add_custom_command(OUTPUT rig.o
  COMMAND ${CMAKE_LINKER} -r ${placement} $<TARGET_OBJECTS:rig> -o rig.o
  COMMAND ${CMAKE_OBJCOPY} --wildcard -G main -G panelrig_* -G tud_* rig.o
  DEPENDS rig $<TARGET_OBJECTS:rig>
  COMMAND_EXPAND_LISTS VERBATIM)

include(cmake/UsersDrivers.cmake)

# The build is named after its sources, so the same sources always report the same build.
set(digests ${PICO_SDK_VERSION_STRING} ${users_flags})
foreach(file IN LISTS sources platform_sources headers users_files)
  file(SHA256 ${file} digest)
  string(APPEND digests ${digest})
endforeach()
string(SHA256 digest "${digests}")
string(SUBSTRING ${digest} 0 12 digest)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
             ${sources} ${platform_sources} ${headers} ${users_files})
set_property(SOURCE app/requests.c PROPERTY COMPILE_DEFINITIONS
             FIRMWARE_BUILD="${PANELRIG_VERSION}+${digest}")

# Everything runs from RAM, so that no cache miss stretches a driver's timing.
pico_set_binary_type(panelrig-fw copy_to_ram)

# GPIO 0 and 1 are data lines, not a UART. The emulator only guesses the boot ROM's times.
pico_enable_stdio_uart(panelrig-fw 0)
pico_set_float_implementation(panelrig-fw compiler)
pico_set_double_implementation(panelrig-fw compiler)
pico_set_mem_ops_implementation(panelrig-fw compiler)
pico_set_bit_ops_implementation(panelrig-fw compiler)
include(cmake/Uf2.cmake)
add_uf2_output(panelrig-fw)
