# The firmware needs another compiler, so it is a project of its own, built from here.
include(ExternalProject)

set(PICO_SDK_PATH "" CACHE PATH "The Pico SDK; else $PICO_SDK_PATH, else Debian's packages")
if(NOT PICO_SDK_PATH)
  set(PICO_SDK_PATH "$ENV{PICO_SDK_PATH}")
endif()
if(NOT PICO_SDK_PATH AND EXISTS /usr/src/pico-sdk/lib/tinyusb/src)
  set(PICO_SDK_PATH /usr/src/pico-sdk)
endif()
if(NOT PICO_SDK_PATH)
  set(PICO_SDK_PATH ${PROJECT_BINARY_DIR}/pico-sdk/usr/src/pico-sdk)
  if(NOT EXISTS ${PICO_SDK_PATH})
    execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/fetch-pico-sdk
                            ${PROJECT_BINARY_DIR}/pico-sdk COMMAND_ERROR_IS_FATAL ANY)
  endif()
endif()
if(NOT EXISTS ${PICO_SDK_PATH}/pico_sdk_init.cmake)
  message(FATAL_ERROR "PICO_SDK_PATH is '${PICO_SDK_PATH}', which holds no Pico SDK")
endif()

set(firmware_bin ${PROJECT_BINARY_DIR}/firmware/panelrig-fw.bin)
ExternalProject_Add(firmware_image
  SOURCE_DIR ${PROJECT_SOURCE_DIR}/rig-fw
  BINARY_DIR ${PROJECT_BINARY_DIR}/firmware
  CMAKE_ARGS --log-level=WARNING -DPICO_SDK_PATH=${PICO_SDK_PATH}
             -DPANELRIG_VERSION=${PROJECT_VERSION}
  BUILD_ALWAYS ON
  BUILD_BYPRODUCTS ${firmware_bin}
  INSTALL_COMMAND "")

# The SDK's own picotool does not run on Debian 12, so the UF2 is made with the npm package.
set(firmware_uf2 ${share_dir}/panelrig-fw.uf2)
add_custom_command(
  OUTPUT ${firmware_uf2}
  COMMAND ${NODE} ${share_dir}/emulator/make-uf2.mjs ${firmware_bin} ${firmware_uf2}
  DEPENDS firmware_image ${firmware_bin} emulator
  VERBATIM)
add_custom_target(firmware ALL DEPENDS ${firmware_uf2})
