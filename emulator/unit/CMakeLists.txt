si2emu_layer(unit
  SOURCES
    assignment.cpp description.cpp job_log.cpp mailboxes.cpp plc_section.cpp rule.cpp stand_in.cpp
    unit.cpp
  USES plc step5 notation)
