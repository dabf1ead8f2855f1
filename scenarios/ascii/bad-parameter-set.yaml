name: A word of the parameter set that is out of range leaves the line dead
timing: fast
plc:
  db1: 'DB1 ASC: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 1 ; END'
steps:
  - write: {DB202.DW0: 99, SD55: 2}  # There is no such baud rate. A new mode makes the PLC read it.
  - wire.send: 41 CR
  - plc.receive: none
    within: 1s
  - plc.send: 41 CR
  - plc.sent: 0x0D
