name: A telegram that has come in STOP outlasts the restart
timing: fast
plc:
  db1: 'DB1 ASC: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2  ; END'
steps:
  - switch: stop
  - {wire.send: 41 0D}
  - switch: run
  - {plc.receive: 41 0D, code: ok}
