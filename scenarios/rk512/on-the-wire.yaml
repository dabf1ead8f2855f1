name: A FETCH, byte by byte
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  rk512: true
  blocks: {DB5: 150, DB202: 9, DB203: 128, DB204: 128}
steps:
  - write: {DB5.DW1: 0x1221, DB5.DW2: 0x1222}
  - wire.send: STX
  - wire.expect: DLE
  - wire.send: 00 00 45 44 05 01 00 02 FF FF DLE ETX 14
  - wire.expect: DLE STX
  - wire.send: DLE
  # The BCC happens to be 10H, and is not doubled.
  - wire.expect: 00 00 00 00 12 21 12 22 DLE ETX 10
  - wire.send: DLE
  - app.reads: DB5.DW2
