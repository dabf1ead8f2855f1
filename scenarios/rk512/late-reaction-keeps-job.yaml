name: The time for the next part begins with the reaction, even a late one
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  rk512: true
  blocks: {DB5: 150, DB202: 9, DB203: 128, DB204: 128}
steps:
  - fault: {kind: late-reaction, for: 4s}
  - pc.send: 00 00 45 44 05 00 00 41 FF FF
  - pc.receive: [00 00 00 00, {repeat: 128, of: '00'}]
  - wait: 2s
  - pc.send: FF 00 45 44
  - pc.receive: FF 00 00 00 00 00
