si2emu_layer(unit
  SOURCES
    assignment.cpp description.cpp job_log.cpp mailboxes.cpp origin.cpp plant.cpp
    plc_section.cpp program_view.cpp unit.cpp
    stand_in/rk512_order.cpp stand_in/rk512_program.cpp stand_in/rule.cpp stand_in/stand_in.cpp
    stand_in/template.cpp
  USES plc step5 notation)
