si2emu_layer(bench
  SOURCES
    bench.cpp device.cpp far_end.cpp setup.cpp
  USES line unit)
