name: An onboard counter calls OB3 at its limit, and begins again
plc:
  program: interrupts.awl
  db1: 'DB1 OBC: CAP 500 CBN 3 ; END'
steps:
  - pulses: {a: 499}
  - wait: 20ms
  - check: {EW36: 499, MB1: 0}
  - pulses: {a: 2}
  - until: {EW36: 1, MB1: 1, MB2: 0x01}
  - pulses: {b: 7}
  - until: {EW38: 1, MB1: 3, MB2: 0x02}
  - switch: power-cycle
  - wait: 20ms
  - check: {EW36: 0, EW38: 0}
