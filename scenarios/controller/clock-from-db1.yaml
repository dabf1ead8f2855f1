name: DB1 sets the clock, its alarm and the operating hours
plc:
  clock: now
  db1: >
    DB1 CLP: STW MW10 CLK DB5DW0 SET 3 01.10.91 12:30:00 TIS XX XX.XX. XX:31:00
    OHS 012345:59:00 OHE Y SAV Y STP N ; END
steps:
  - wait: 59s
  - check: {MW10: 0x0220}
  - wait: 1s
  - check: {MW10: 0x2220, DB5.DW12: {hex: 00 00 00 46 23 01}}
  - write: {M10.5: 0}
  - wait: 5s
  - switch: stop
  - wait: 2h
  - check: {DB5.DW18: {hex: 00 03 01 10 91 12 31 05}}
  - check: {DB5.DW3: 0x3105, DB5.DW12: {hex: 00 05 00 46}, M10.5: 0}
    because: in STOP the time is not shown, no hours are counted, and an alarm is lost
  - write: {M11.4: 1}
  - until: {DB5.DW2: {hex: 91 14 31 06}}
