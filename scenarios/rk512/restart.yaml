name: The reaction to a job from before a restart is no fault
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  rk512: true
  rules: [{every: 10s, rk512.send: DB5.DW0, data: 12 34}]
steps:
  - pc.receive: 00 00 41 44 05 00 00 01 FF FF 12 34
  - wait: 100ms
  - switch: power-cycle
  - pc.send: 00 00 00 00
  - pc.sent: ok
  - wait: 100ms
