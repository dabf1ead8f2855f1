name: Rules send a word every second, and fetch one every 1.5 s
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  rk512: true
  blocks: {DB5: 10, DB202: 9, DB203: 128, DB204: 128}
  memory: {MW10: 0x1234}
  rules:
    - every: 1s
      rk512.send: DB7.DW2
      data: {memory: MW10}
    - every: 1500ms
      rk512.fetch: MB20
      length: 2
      into: DB5.DW3
steps:
  - pc.receive: 00 00 41 44 07 02 00 01 FF FF 12 34
  - pc.send: 00 00 00 00
  - pc.receive: 00 00 45 4D 00 14 00 02 FF FF
  - pc.send: 00 00 00 00 AB CD
  - until: {DB5.DW3: 0xABCD}
