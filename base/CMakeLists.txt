si2emu_layer(base SOURCES bytes.cpp crc.cpp encoding.cpp fields.cpp host_and_port.cpp source.cpp text.cpp time.cpp
  LINKS Boost::headers)
target_link_libraries(si2emu_base PUBLIC fmt::fmt)
