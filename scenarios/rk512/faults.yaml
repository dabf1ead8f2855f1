name: A reaction can be an error, late, missing, or full of DLE
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  rk512: true
  blocks: {DB5: 10, DB202: 9, DB203: 128, DB204: 128}
steps:
  - fault: {kind: error-reaction, code: 0AH}
  - pc.send: 00 00 41 44 05 01 00 01 FF FF AB CD
  - pc.receive: 00 00 00 0A
  - check: {DB5.DW1: 0}
  - fault: {kind: late-reaction, for: 2s}
  - pc.send: 00 00 41 44 05 01 00 01 FF FF AB CD
  - {pc.receive: none, within: 2s}
  - {pc.receive: 00 00 00 00, within: 200ms}
  - fault: no-reaction
  - pc.send: 00 00 41 44 05 01 00 01 FF FF 11 11
  - {pc.receive: none, within: 20s}
  - check: {DB5.DW1: 0xABCD}
  - fault: dle-reaction
  - pc.send: 00 00 45 44 05 01 00 01 FF FF
  - pc.receive: 00 00 00 00 10 10
