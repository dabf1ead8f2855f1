name: 300 bytes go in three parts, and the coordination flag is set behind the last
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  rk512: true
  blocks: {DB5: 150, DB202: 9, DB203: 128, DB204: 128}
steps:
  - pc.send: [00 00 41 44 05 00 00 96 0A 03, {repeat: 128, of: '01'}]
  - pc.receive: 00 00 00 00
  - pc.send: [FF 00 41 44, {repeat: 128, of: '02'}]
  - pc.receive: FF 00 00 00
  - check: {DB5.DW63: 0x0101, DB5.DW64: 0x0202, M10.3: 0}
  - pc.send: [FF 00 41 44, {repeat: 44, of: '03'}]
  - pc.receive: FF 00 00 00
  - check: {DB5.DW149: 0x0303, M10.3: 1}
  - pc.send: 00 00 45 44 05 00 00 41 0A 03
  - pc.receive: 00 00 00 32
  - write: {M10.3: 0}
  - pc.send: 00 00 45 44 05 00 00 41 0A 03
  - pc.receive: [00 00 00 00, {repeat: 128, of: '01'}]
  - pc.send: FF 00 45 44
  - pc.receive: FF 00 00 00 02 02
  - check: {M10.3: 1}
