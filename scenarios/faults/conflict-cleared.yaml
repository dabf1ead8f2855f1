name: Clearing a forced conflict releases the job that it held
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
steps:
  - fault: conflict
  - plc.send: {text: A}
  - wire.quiet: 1s
  - fault: clear
  - pc.receive: {text: A}
    within: 10ms
