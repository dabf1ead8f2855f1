name: FETCH reads each area, and SEND writes to a data block
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  rk512: true
  blocks: {DB5: 150, DB202: 9, DB203: 128, DB204: 128}
steps:
  - write: {MW254: 0x0102, EB3: 3, AB127: 4, T5: 0x0123, Z127: 0x0045}
  - pc.send: 00 00 45 4D 00 FE 00 02 FF FF
  - pc.receive: 00 00 00 00 01 02
  - pc.send: 00 00 45 45 00 03 00 01 FF FF
  - pc.receive: 00 00 00 00 03
  - pc.send: 00 00 45 41 00 7F 00 01 FF FF
  - pc.receive: 00 00 00 00 04
  - pc.send: 00 00 45 54 00 05 00 01 FF FF
  - pc.receive: 00 00 00 00 01 23
  - pc.send: 00 00 45 5A 00 7F 00 01 FF FF
  - pc.receive: 00 00 00 00 00 45
  - pc.send: 00 00 41 44 05 01 00 01 FF FF AB CD
  - pc.receive: 00 00 00 00
  - app.writes: DB5.DW1
  # Three flag bytes of the sender fill two words.
  - pc.send: 00 00 41 4D 05 00 00 03 FF F0 11 22 33
  - pc.receive: 00 00 00 00
  - check: {DB5.DW0: 0x1122, DB5.DW1: 0x3300}
