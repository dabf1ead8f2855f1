name: With a QVZ above the S5's ZVZ, a lost DLE only costs a try
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
partner: {device: cp040, protocol: 3964r, parity: even, qvz: 2s, bwz: 4s}
steps:
  - fault: drop
  - cp.send: {text: OK}
  - cp.sent: ok
  - plc.receive: {text: OK}
  - plc.send: {text: back}
  - cp.receive: {text: back}
  - plc.sent: ok
