# What `cmake --install` and the .deb hold. The programs find the rest from their own place, so the
# layout under the prefix is that of the build folder, and the tree may be moved.
set(manual_page ${PROJECT_BINARY_DIR}/panelrig.1.gz)
add_custom_command(
  OUTPUT ${manual_page}
  COMMAND ${PROJECT_SOURCE_DIR}/scripts/make-manual-page $<TARGET_FILE:panelrig> ${manual_page}
  DEPENDS panelrig scripts/make-manual-page
  VERBATIM)
add_custom_target(manual_page ALL DEPENDS ${manual_page})

install(TARGETS panelrig DESTINATION bin)
install(DIRECTORY ${libexec_dir} DESTINATION libexec USE_SOURCE_PERMISSIONS)
install(DIRECTORY ${share_dir} DESTINATION share
        PATTERN __pycache__ EXCLUDE
        PATTERN *.elf EXCLUDE
        PATTERN *.d.ts EXCLUDE
        PATTERN .bin EXCLUDE
        REGEX "rp2040js/dist/esm$" EXCLUDE)
install(DIRECTORY rig-fw DESTINATION share/panelrig USE_SOURCE_PERMISSIONS)
install(DIRECTORY ${share_dir}/pulseview/ DESTINATION share/libsigrokdecode/decoders
        PATTERN __pycache__ EXCLUDE)

install(FILES scripts/udev/60-panelrig.rules DESTINATION lib/udev/rules.d)
install(FILES docs/examples/panelrig-nightly.service docs/examples/panelrig-nightly.timer
        DESTINATION lib/systemd/user)
install(FILES scripts/completion.sh DESTINATION share/bash-completion/completions RENAME panelrig)
install(FILES ${manual_page} DESTINATION share/man/man1)
install(FILES README.md DESTINATION share/doc/panelrig)
install(FILES LICENSE DESTINATION share/doc/panelrig RENAME copyright)
install(DIRECTORY docs DESTINATION share/doc/panelrig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The panelrig project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "conformance rig for display modules")
set(CPACK_PACKAGE_DESCRIPTION
    "Checks a display module, and the driver code that talks to it, against the\n"
    "datasheet, from logic analyzer captures of a live or an emulated bench.")
string(JOIN "" CPACK_PACKAGE_DESCRIPTION ${CPACK_PACKAGE_DESCRIPTION})
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "nodejs (>= 18), python3-openpyxl")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "sigrok-firmware-fx2lafw, udisks2")
# Buildbot runs the farm. Those after it build a user's driver into the firmware, and record its
# revision.
string(JOIN ", " CPACK_DEBIAN_PACKAGE_SUGGESTS pulseview buildbot buildbot-worker cmake
       build-essential gcc-arm-none-eabi libstdc++-arm-none-eabi-newlib python3 git)
set(CPACK_STRIP_FILES ON)
include(CPack)
