name: An unknown driver number leaves the line dead
timing: fast
plc:
  db1: 'DB1 ASC: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
steps:
  - write: {SD46: 0x0700}
  - plc.send: 41 CR
  - plc.sent: 0x0D
  - wire.quiet: 1s
