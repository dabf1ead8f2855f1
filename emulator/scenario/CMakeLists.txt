si2emu_layer(scenario
  SOURCES
    app_setup.cpp files.cpp hardship_plan.cpp known.cpp outcome.cpp record.cpp
    records.cpp scenario.cpp schema.cpp suite.cpp variables.cpp
    verdict.cpp wiring.cpp yaml.cpp yaml_writer.cpp
  USES devices
  LINKS Boost::json yaml-cpp::yaml-cpp Threads::Threads)
