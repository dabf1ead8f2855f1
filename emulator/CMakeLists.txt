# Each folder may use only those before it.
add_subdirectory(plc)
add_subdirectory(step5)
add_subdirectory(line)
add_subdirectory(ports)

# These folders still include each other, and so are one library.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS notation/*.cpp unit/*.cpp bench/*.cpp steps/*.cpp
     devices/*.cpp scenario/*.cpp live/*.cpp)
si2emu_layer(scenario SOURCES ${sources} USES base db1 drivers plc step5 line ports
             LINKS Boost::json yaml-cpp::yaml-cpp Threads::Threads)
file(GLOB cases CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/scenarios/conformance/3964r/*.yaml")
si2emu_embed(si2emu_scenario conformance_cases ${cases})

add_subdirectory(library)
if(SI2EMU_PROGRAM)
  add_subdirectory(inspect)
  add_subdirectory(cli)
endif()
