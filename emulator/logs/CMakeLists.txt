si2emu_layer(logs
  SOURCES block_scanner.cpp decoder.cpp hex_line.cpp hex_run.cpp input.cpp marks.cpp
    protocols.cpp reader.cpp replay.cpp time_stamp.cpp tool_formats.cpp
  USES scenario
  LINKS Boost::json)
