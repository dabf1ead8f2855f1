name: With the CP's preset QVZ, one lost DLE fails the job
# The CP repeats STX after 200 ms. The S5 waits 220 ms for the next character of the block, and so
# takes each further STX for data. retrofit-cure.yaml shows what helps.
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
partner: {device: cp040, protocol: 3964r, parity: even}
steps:
  - fault: drop
  - cp.send: {text: OK}
  - cp.sent: 0x0E
  - plc.receive: none
    code: 0x15
