si2emu_layer(scenario
  SOURCES
    dialogue.cpp files.cpp hardship_plan.cpp result.cpp scenario.cpp schema.cpp suite.cpp
    variables.cpp wiring.cpp yaml.cpp yaml_writer.cpp
  USES devices
  LINKS Boost::json yaml-cpp::yaml-cpp Threads::Threads)
