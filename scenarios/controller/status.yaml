name: The gate does not open, because its limit switch is on
plc: {program: gate.awl}
steps:
  - write: {E32.0: 1, E32.1: 1}
  - status: OB1
  - check: {A32.0: 0}
