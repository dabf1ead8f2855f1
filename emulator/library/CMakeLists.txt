# The library for users' own tests. It is shared, so that they need none of what it is built from.
si2emu_layer(library SHARED SOURCES virtual_plc.cpp LINKS si2emu_scenario)
add_library(si2emu::si2emu ALIAS si2emu_library)
target_include_directories(si2emu_library PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" $<INSTALL_INTERFACE:include>)
target_link_options(si2emu_library PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(si2emu_library PROPERTIES OUTPUT_NAME si2emu EXPORT_NAME si2emu
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
