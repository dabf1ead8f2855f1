si2emu_layer(unit
  SOURCES
    assignment.cpp condition.cpp description.cpp job_log.cpp mailbox_view.cpp
    mailboxes.cpp origin.cpp plant.cpp plc_section.cpp plc_setup.cpp
    program_view.cpp unit.cpp
    stand_in/rk512_order.cpp stand_in/rk512_program.cpp stand_in/rule.cpp stand_in/stand_in.cpp
  USES plc step5 notation)
