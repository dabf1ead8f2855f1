si2emu_layer(notation
  SOURCES
    byte_string.cpp failure.cpp files.cpp hex_text.cpp node.cpp port_spec.cpp shape.cpp table.cpp
    values.cpp
  USES base drivers)
