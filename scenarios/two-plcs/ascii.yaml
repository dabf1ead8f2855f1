name: Two PLCs exchange lines of text; a second stop bit does not matter
plcs:
  press:
    db1: 'DB1 ASC: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB100 KBE MB101 MOD 2 DF 0 ; END'
  oven:
    db1: 'DB1 ASC: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB100 KBE MB101 MOD 2 DF 4 ; END'
steps:
  - {plc: press, plc.send: {text: "ready\r"}}
  - {plc: oven, plc.send: {text: "hot\r"}}
  - {plc: oven, plc.receive: {text: "ready\r"}}
  - {plc: press, plc.receive: {text: "hot\r"}}
  - {plc: press, plc.sent: ok}
  - {plc: oven, plc.sent: ok}
