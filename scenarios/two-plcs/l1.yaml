name: Two PLCs are master and slave, point to point
plcs:
  press:
    db1: 'DB1 SL1: SLN 0 SF DB3DW0 EF DB4DW0 KBS MB100 KBE MB101 ; END'
  oven:
    db1: 'DB1 SL1: SLN 1 SF DB3DW0 EF DB4DW0 KBS MB100 KBE MB101 ; END'
steps:
  - {plc: press, plc.send: {text: ready}}
  - {plc: oven, plc.send: {text: hot}}
  - {plc: oven, plc.receive: {text: ready}}
  - {plc: press, plc.receive: {text: hot}}
  - {plc: press, plc.sent: ok}
  - {plc: oven, plc.sent: ok}
  - cable: unplug
  - {plc: press, until: {M101.1: 1}}
  - {plc: oven, until: {M101.1: 1}}
