name: A record lies in the mailbox as a programmer would write it
plc:
  db1: "DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END"
records:
  weighing: {kind: {text: WG}, number: KF, gross: KG, batch: KC8}
  receipt: {kind: {text: OK}, number: KF}
steps:
  - plc.send: {weighing: {number: 7, gross: 1250.5, batch: A-17}}
  - pc.receive: {weighing: {gross: 1250.5}}
  # 1250.5 is 4E2800H * 2^(11-23).
  - check: {DB203.DW0: {hex: "00 10  57 47  00 07  0B 4E 28 00  41 2D 31 37 20 20 20 20"}}
  - pc.send: 4F 4B 00 07
  - plc.receive: {receipt: {number: 7}}
