si2emu_layer(scenario
  SOURCES
    causes.cpp dialogue.cpp files.cpp hardship_plan.cpp
    junit.cpp report.cpp result.cpp scenario.cpp schema.cpp
    suite.cpp trace_formats.cpp variables.cpp
    wiring.cpp yaml.cpp yaml_writer.cpp
  USES devices
  LINKS Boost::json yaml-cpp::yaml-cpp Threads::Threads)
