name: A restart keeps MB0-63, Z0-7 and the data blocks, and what has been received
timing: fast
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  memory: {MB63: 1, MB64: 2, Z7: 3, Z8: 3, T0: 9, EB0: 1, AB0: 1, DB203.DW5: 4}
steps:
  - check: {MB64: 2}
  - pc.send: {text: kept}
  - pc.sent: ok
  - switch: stop
  - check: {mode: STOP, MB64: 2}
  - switch: run
  - check: {mode: RUN, MB63: 1, MB64: 0, Z7: 3, Z8: 0, T0: 0, EB0: 0, AB0: 0, DB203.DW5: 4}
  - plc.receive: {text: kept}
