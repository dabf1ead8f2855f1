name: Two PLCs of high priority cannot settle a conflict
plcs:
  press:
    db1: 'DB1 RKT: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  oven:
    db1: 'DB1 RKT: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB100 KBE MB101 MOD 2 ; END'
steps:
  - {plc: press, plc.send: {text: ready}}
  - {plc: oven, plc.send: {text: hot}}
  - {plc: press, plc.sent: 0x19}
  - {plc: oven, plc.sent: any}
