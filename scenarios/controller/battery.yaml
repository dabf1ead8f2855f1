name: OB34 runs before each cycle while the battery is bad
plc: {program: interrupts.awl}
steps:
  - wait: 25ms
  - battery: bad
  - wait: 50ms
  - check: {MB3: 5, E35.3: 1}
  - battery: good
  - wait: 50ms
  - check: {MB3: 5, E35.3: 0}
