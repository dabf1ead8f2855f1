si2emu_layer(drivers
  SOURCES
    dormant.cpp line_format.cpp protocol.cpp registry.cpp
    as511/frame.cpp as511/functions.cpp as511/protocol.cpp as511/server.cpp
    ascii/page_layout.cpp ascii/protocol.cpp ascii/receiver.cpp ascii/sender.cpp
    ascii/settings.cpp ascii/stations.cpp
    l1/frame.cpp l1/master.cpp l1/protocol.cpp l1/slave.cpp
    p3964/block.cpp p3964/machine.cpp p3964/protocol.cpp
  USES base
  LINKS Boost::headers)
