name: A request may be typed by hand
timing: fast
partner: {device: l1-controller}
plc:
  db1: 'DB1 SL1: SLN 1 SF DB2DW0 EF DB3DW0 KBS MB100 KBE MB101 ; END'
steps:
  - {wire.send: STX}
  - {wire.expect: ENQ}
  - {wire.send: {text: "KM"}}
  - wait: 1500ms
  - {wire.send: [{text: "U?"}, ETX]}
  - {wire.expect: [{text: "KMU!0101"}, ETX]}
