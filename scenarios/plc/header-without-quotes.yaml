name: A header without quotes is a DB1 error that belongs to no block
timing: fast
plc:
  db1: 'DB1 ERT: ERR MW20 ; ASC: PAR MB100 MOD 6 HD1 REPORT ; END'
  start: stop
steps:
  - switch: run
  - check: {mode: STOP, MB21: 0xFF}
