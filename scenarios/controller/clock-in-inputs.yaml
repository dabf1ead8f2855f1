name: The clock can be in the input image, where it is shown at the start of a cycle
plc:
  program: gate.awl
  cycle: 300ms
  db1: 'DB1 CLP: CLK EW120 SET 3 01.10.91 12:30:00 ; END'
steps:
  - wait: 1199ms
  - check: {EW126: 0x3000}
  - wait: 1ms
  - check: {EW126: 0x3001}
  - wait: 600ms
  - check: {EW126: 0x3001}
