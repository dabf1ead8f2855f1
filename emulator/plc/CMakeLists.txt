si2emu_layer(plc
  SOURCES
    address.cpp blocks.cpp calendar.cpp clock.cpp input_buffer.cpp memory.cpp onboard.cpp plc.cpp
    remote_access.cpp si2.cpp
  USES base db1 drivers)
