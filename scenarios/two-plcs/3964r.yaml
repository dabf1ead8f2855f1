name: Two PLCs send at once under 3964R, and the one of low priority gives way
plcs:
  press:
    db1: 'DB1 RKT: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  oven:
    db1: 'DB1 RKT: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB100 KBE MB101 MOD 2 PRI LOW ; END'
steps:
  - {plc: press, plc.send: {text: ready}}
  - {plc: oven, plc.send: {text: hot}}
  - {plc: oven, plc.receive: {text: ready}}
  - {plc: press, plc.receive: {text: hot}}
  - {plc: press, plc.sent: ok}
  - {plc: oven, plc.sent: ok}
  - {plc: oven, counters: {conflicts: 1}}
  - {plc: oven, fault: wrong-bcc}
  - {plc: oven, plc.send: {text: again}}
  - {plc: press, plc.receive: {text: again}}
  - {plc: press, counters: {naks_sent: 1, retries: 0}}
