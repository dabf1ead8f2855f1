name: A PLC with the other parity gets a parity error
plcs:
  press:
    db1: 'DB1 ASC: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  oven:
    db1: 'DB1 ASC: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB100 KBE MB101 MOD 2 PRTY O ; END'
steps:
  - {plc: press, plc.send: {text: "ready\r"}}
  - {plc: press, plc.sent: ok}
  - {plc: oven, plc.receive: none, code: 0x03}
