name: The clock runs into a leap day, and takes a setting
plc:
  clock: '1996-02-28 23:59:58'
  db1: 'DB1 CLP: STW MW10 CLK DB5DW0 ; END'
steps:
  - check: {DB5.DW0: {hex: 00 04 28 02 96 23 59 58}}
    because: that was a Wednesday
  - wait: 1999ms
  - check: {DB5.DW3: 0x5959}
  - wait: 1ms
  - check: {DB5.DW0: {hex: 00 05 29 02 96 00 00 00}}
  - write: {DB5.DW4: {hex: 00 FF FF FF 97 FF FF FF}, M11.2: 1}
  - until: {MW10: 0x0001, DB5.DW2: 0x9600}
    because: 1997 has no 29 February
  - write: {DB5.DW4: {hex: 00 06 31 12 99 91 59 FF}, M11.1: 1, M11.2: 1}
  - until: {MW10: 0x0002, DB5.DW0: {hex: 00 06 31 12 99 91 59 02}}
  - wait: 58s
  - check: {DB5.DW0: {hex: 00 07 01 01 00 12 00 00}}
    because: midnight is 12 AM
  - write: {M11.3: 1}
  - wait: 5s
  - check: {DB5.DW3: 0x0000}
    because: the area is frozen
  - write: {M11.3: 0}
  - wait: 1s
  - check: {DB5.DW3: 0x0006}
