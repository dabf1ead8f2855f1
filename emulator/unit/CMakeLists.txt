si2emu_layer(unit
  SOURCES
    assignment.cpp description.cpp job_log.cpp mailboxes.cpp plant.cpp plc_section.cpp
    program_view.cpp    rk512_order.cpp rk512_program.cpp rule.cpp stand_in.cpp template.cpp unit.cpp
  USES plc step5 notation)
