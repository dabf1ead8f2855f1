include(CMakePackageConfigHelpers)

set(manual "${PROJECT_BINARY_DIR}/si2emu.1.gz")
add_custom_command(
  OUTPUT "${manual}"
  COMMAND "${CMAKE_COMMAND}" "-DPROGRAM=$<TARGET_FILE:si2emu>" "-DVERSION=${PROJECT_VERSION}"
          "-DOUTPUT=${manual}" -P "${PROJECT_SOURCE_DIR}/cmake/Manual.cmake"
  DEPENDS si2emu cmake/Manual.cmake share/si2emu.1.in
  VERBATIM)
add_custom_target(si2emu-manual ALL DEPENDS "${manual}")

# The tarball puts libraries there. Unlike the newer RUNPATH, an RPATH also serves what those need.
set_target_properties(si2emu si2emu_library PROPERTIES INSTALL_RPATH "$ORIGIN/../lib/si2emu")
set_property(TARGET si2emu si2emu_library APPEND PROPERTY LINK_OPTIONS "LINKER:--disable-new-dtags")

# The folder is fixed, because the program finds the shim from its own place.
install(TARGETS si2emu DESTINATION bin)
install(FILES "${manual}" DESTINATION share/man/man1)
install(FILES share/completion.bash DESTINATION share/bash-completion/completions RENAME si2emu)
install(FILES share/scenario.schema.json share/3964r.lua DESTINATION share/si2emu)
install(FILES LICENSE DESTINATION share/doc/si2emu RENAME copyright)
install(FILES README.md CONTRIBUTING.md DESTINATION share/doc/si2emu)
install(DIRECTORY docs examples scenarios DESTINATION share/doc/si2emu USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)

install(TARGETS si2emu_library EXPORT si2emu DESTINATION lib)
install(FILES include/si2emu/virtual_plc.hpp DESTINATION include/si2emu)
install(EXPORT si2emu NAMESPACE si2emu:: FILE si2emuConfig.cmake DESTINATION lib/cmake/si2emu)
write_basic_package_version_file(si2emuConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/si2emuConfigVersion.cmake" DESTINATION lib/cmake/si2emu)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The si2emu project")
set(CPACK_PACKAGE_DESCRIPTION "It gives PC software a port that speaks 3964(R), ASCII or AS511, runs scenarios\nand STEP 5 programs, and shows the mailboxes live.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-serial, tshark, wine, dosbox")
include(CPack)
