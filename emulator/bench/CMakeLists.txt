si2emu_layer(bench
  SOURCES
    assignment.cpp bench.cpp byte_string.cpp description.cpp failure.cpp far_end.cpp files.cpp hex_text.cpp job_log.cpp leftovers.cpp live_bench.cpp
    l1_network.cpp line_diff.cpp paper.cpp printer.cpp
    mailboxes.cpp node.cpp partner.cpp port_bridge.cpp rule.cpp script.cpp stand_in.cpp step.cpp unit.cpp
    values.cpp
    steps/control_steps.cpp steps/fault_steps.cpp steps/mailbox_steps.cpp steps/memory_steps.cpp steps/messages.cpp steps/partner_steps.cpp
    steps/printer_steps.cpp steps/programmer_steps.cpp steps/wire_steps.cpp
  USES base db1 drivers plc step5 line ports)
