# The firmware needs another compiler, so it is a project of its own, built from here.
include(ExternalProject)
include(rig-fw/cmake/FindSdk.cmake)

set(PANELRIG_DRIVERS "" CACHE PATH "A folder with your drivers and their adapters")
set(PANELRIG_DRIVER_FLAGS "" CACHE STRING
    "Compiler flags for your drivers, such as -O0; else those of CMAKE_BUILD_TYPE")

ExternalProject_Add(firmware
  SOURCE_DIR ${PROJECT_SOURCE_DIR}/rig-fw
  BINARY_DIR ${PROJECT_BINARY_DIR}/firmware
  CMAKE_ARGS --log-level=WARNING -DPICO_SDK_PATH=${PICO_SDK_PATH}
             -DPANELRIG_DRIVERS=${PANELRIG_DRIVERS} -DCMAKE_BUILD_TYPE=${CMAKE_BUILD_TYPE}
             -DPANELRIG_DRIVER_FLAGS=${PANELRIG_DRIVER_FLAGS}
  BUILD_ALWAYS ON
  INSTALL_COMMAND ${CMAKE_COMMAND} -E copy_if_different panelrig-fw.uf2 panelrig-fw.elf ${share_dir})
