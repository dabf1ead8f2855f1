name: BREAK ends although the cable is pulled during it
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
steps:
  - fault: {kind: break, from: pc, for: 1s}
  - pc.send: {text: A}
  - wait: 100ms
  - cable: unplug
  - wait: 2s
  - cable: plug
  - plc.receive: none
    code: 0x1B
  - plc.receive: {text: A}
  - plc.send: {text: B}
  - plc.sent: ok
  - pc.receive: {text: B}
