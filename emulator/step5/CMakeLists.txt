si2emu_layer(step5
  SOURCES
    assembler.cpp awl_line.cpp awl_writer.cpp constants.cpp counters.cpp coverage.cpp cpu.cpp
    cross_reference.cpp db1_source.cpp
    function_block.cpp integrated.cpp interpreter.cpp listing.cpp operands.cpp operations.cpp pid.cpp
    program.cpp program_checks.cpp s5d.cpp statement.cpp symbols.cpp timers.cpp tracer.cpp
  USES base plc)
