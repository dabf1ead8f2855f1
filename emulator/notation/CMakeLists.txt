si2emu_layer(notation
  SOURCES
    address.cpp byte_string.cpp failure.cpp field_type.cpp files.cpp floating.cpp hex_text.cpp
    node.cpp pattern.cpp port_spec.cpp record.cpp shape.cpp table.cpp template.cpp values.cpp
  USES base drivers plc)
