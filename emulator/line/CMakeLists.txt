si2emu_layer(line SOURCES bus.cpp channel.cpp faults.cpp line.cpp probe.cpp trace.cpp
  transcript.cpp uart.cpp
  USES base drivers)
