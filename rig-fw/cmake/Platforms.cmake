# The Arduino and STM32 HAL layers. Each joins the build only if one of users_files includes its
# header, since its macros and names would change the meaning of other code. It sets
# platform_flags for the user's sources.
set(platforms ${PROJECT_SOURCE_DIR}/platforms)
set(generated ${PROJECT_BINARY_DIR}/platform-headers)

function(is_included header result)
  foreach(file IN LISTS users_files)
    file(STRINGS ${file} found LIMIT_COUNT 1 REGEX "^[ \t]*#[ \t]*include[ \t]*.panelrig/${header}")
    if(found)
      set(${result} ON PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

function(forward_headers target)
  foreach(name IN LISTS ARGN)
    file(CONFIGURE OUTPUT ${generated}/${name} CONTENT "#include <${target}>\n")
  endforeach()
endfunction()

# Arduino's constants B0 to B11111111, with and without leading zeros.
function(write_binary_constants)
  set(shorter "B")
  foreach(length RANGE 1 8)
    list(TRANSFORM shorter APPEND 0 OUTPUT_VARIABLE even)
    list(TRANSFORM shorter APPEND 1 OUTPUT_VARIABLE odd)
    set(shorter ${even} ${odd})
    list(APPEND names ${shorter})
  endforeach()
  list(TRANSFORM names REPLACE "^B(.*)$" "#define B\\1 0b\\1\n")
  string(JOIN "" text ${names})
  file(CONFIGURE OUTPUT ${generated}/binary.h CONTENT "${text}")
endfunction()

# As Arduino's tools do: of a library, only src, or else its top folder and utility.
function(leave_out_library_extras)
  file(GLOB_RECURSE manifests ${PANELRIG_DRIVERS}/library.properties)
  foreach(manifest IN LISTS manifests)
    cmake_path(GET manifest PARENT_PATH library)
    set(wanted "^(utility/)?[^/]*$")
    if(IS_DIRECTORY ${library}/src AND NOT library STREQUAL PANELRIG_DRIVERS)
      set(wanted "^src/")
    elseif(IS_DIRECTORY ${library}/src)
      set(wanted "^(src/|[^/]*$)")
    endif()
    foreach(file IN LISTS users_files)
      cmake_path(RELATIVE_PATH file BASE_DIRECTORY ${library} OUTPUT_VARIABLE inside)
      if(NOT inside MATCHES "^\\.\\./" AND NOT inside MATCHES "${wanted}")
        list(REMOVE_ITEM users_files ${file})
      endif()
    endforeach()
  endforeach()
  set(users_files ${users_files} PARENT_SCOPE)
endfunction()

# The layers are always there to be linted, and built only when they are linked.
add_library(platforms STATIC EXCLUDE_FROM_ALL ${platforms}/hardware.c
            ${platforms}/arduino/arduino.cpp ${platforms}/stm32/stm32_hal.c)
compile_as_the_rig(platforms)
target_include_directories(platforms PRIVATE ${platforms}/stm32 ${generated})
target_compile_options(platforms PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-fno-exceptions -fno-rtti>)
write_binary_constants()

is_included(arduino.h uses_arduino)
if(uses_arduino)
  leave_out_library_extras()
  forward_headers(Arduino.h WProgram.h WString.h Stream.h pins_arduino.h wiring_private.h
                  pgmspace.h avr/pgmspace.h avr/io.h util/delay.h)
  list(APPEND platform_flags -I${platforms}/arduino -DARDUINO=10819 -DF_CPU=125000000L)
  # Libraries write to no port registers on Mbed boards, and ask nothing else of them.
  list(APPEND platform_flags -DARDUINO_ARCH_MBED -D__MBED__)
endif()

foreach(family c0 f0 f1 f2 f3 f4 f7 g0 g4 h5 h7 l0 l1 l4 l5 u5 wb wl)
  set(parts .h _hal.h _hal_def.h _hal_gpio.h _hal_spi.h _hal_i2c.h)
  list(TRANSFORM parts PREPEND stm32${family}xx)
  forward_headers(stm32_hal.h ${parts})
endforeach()
is_included(stm32.h uses_stm32)
if(uses_stm32)
  forward_headers(stm32_hal.h main.h)
  list(APPEND platform_flags -I${platforms}/stm32)
endif()

if(uses_arduino OR uses_stm32)
  list(APPEND platform_flags -I${generated}) # after the user's folders, which may have a main.h
  target_link_libraries(panelrig-fw PRIVATE platforms)
endif()
