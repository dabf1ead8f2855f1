name: The cascaded counter has 32 bits
plc:
  program: interrupts.awl
  db1: 'DB1 OBC: CCP 100000 ; END'
steps:
  - pulses: {a: 65538}
  - wait: 20ms
  - check: {EW36: 1, EW38: 2, MB1: 0}
  - pulses: {a: 34462}
  - until: {EW36: 0, EW38: 0, MB1: 1}
