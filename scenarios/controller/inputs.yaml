name: An input stays on until it is written again, whatever the program or a restart does
plc:
  program: inputs.awl
  db1: 'DB1 OBA: AI 1 ; END'
steps:
  - write: {E32.0: 1, EW40: 0x1000, EW42: 0x2000}
  - wait: 100ms
  - check: {A32.0: 1, MB10: 1}
  - check: {MW12: 0x1000, MW14: 0x2000, EW42: 0}
    because: only one analog input is in the image, but L PW reaches all
  - switch: power-cycle
  - switch: stop
  - switch: run
  - wait: 30ms
  - check: {A32.0: 1, MB11: 0}
    because: OB21 sees the cleared image
