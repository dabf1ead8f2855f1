si2emu_layer(steps
  SOURCES
    app_steps.cpp control_steps.cpp counter_steps.cpp excuses.cpp fault_steps.cpp leftovers.cpp mailbox_steps.cpp
    memory_steps.cpp messages.cpp place.cpp program_steps.cpp programmer_steps.cpp rk512_steps.cpp script.cpp step.cpp
    wire_steps.cpp
  USES bench)
