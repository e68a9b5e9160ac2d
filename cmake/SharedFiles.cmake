# Lays out share/panelrig in the build folder as it is when installed: profiles, faults, the
# farm's Python and the emulator.
set(share_dir ${PROJECT_BINARY_DIR}/share/panelrig)

function(share_files folder)
  foreach(source IN LISTS ARGN)
    cmake_path(GET source FILENAME name)
    configure_file(${source} ${share_dir}/${folder}/${name} COPYONLY)
  endforeach()
endfunction()

foreach(folder IN ITEMS profiles faults)
  file(GLOB files CONFIGURE_DEPENDS cases/*/${folder}/*.yaml)
  file(REMOVE_RECURSE ${share_dir}/${folder})
  share_files(${folder} ${files})
endforeach()

file(GLOB farm CONFIGURE_DEPENDS host/jobs/farm/panelrig_farm/*.py)
share_files(farm/panelrig_farm ${farm})

file(GLOB adapter CONFIGURE_DEPENDS host/bench/emulated/node/*.mjs)
share_files(emulator ${adapter} package.json package-lock.json)

find_program(NODE node REQUIRED)
find_program(NPM npm REQUIRED)
set(emulator_packages ${share_dir}/emulator/node_modules/.package-lock.json)
add_custom_command(
  OUTPUT ${emulator_packages}
  COMMAND ${NPM} ci --omit=dev --ignore-scripts --prefer-offline --no-audit --no-fund
          --loglevel=error
  DEPENDS ${share_dir}/emulator/package-lock.json
  WORKING_DIRECTORY ${share_dir}/emulator
  COMMENT "Installing the npm package rp2040js into the build folder"
  VERBATIM)
add_custom_target(emulator ALL DEPENDS ${emulator_packages})
