si2emu_layer(scenario
  SOURCES
    app_run.cpp conformance.cpp files.cpp junit.cpp plc_section.cpp report.cpp result.cpp
    scenario.cpp suite.cpp trace_formats.cpp variables.cpp yaml.cpp yaml_writer.cpp
  USES base bench
  LINKS Boost::json yaml-cpp::yaml-cpp Threads::Threads)

file(GLOB cases CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/scenarios/conformance/3964r/*.yaml")
si2emu_embed(si2emu_scenario conformance_cases ${cases})
