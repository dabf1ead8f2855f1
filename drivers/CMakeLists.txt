si2emu_layer(drivers
  SOURCES
    burst_reader.cpp dormant.cpp hardship.cpp line_format.cpp protocol.cpp registry.cpp
    as511/frame.cpp as511/functions.cpp as511/monitor.cpp as511/protocol.cpp as511/server.cpp
    ascii/monitor.cpp ascii/page_layout.cpp ascii/protocol.cpp ascii/receiver.cpp ascii/sender.cpp
    ascii/settings.cpp ascii/stations.cpp
    framed/driver.cpp
    modbus/frame.cpp modbus/functions.cpp modbus/master.cpp modbus/monitor.cpp modbus/slave.cpp
    l1/frame.cpp l1/master.cpp l1/protocol.cpp l1/slave.cpp
    p3964/attempts.cpp p3964/block.cpp p3964/diagnosis.cpp p3964/hardships.cpp p3964/machine.cpp
    p3964/monitor.cpp p3964/monitor_receiving.cpp p3964/monitor_sending.cpp p3964/protocol.cpp
    rk512/client.cpp rk512/hardships.cpp rk512/monitor.cpp rk512/server.cpp rk512/telegram.cpp
  USES base
  LINKS Boost::headers)
