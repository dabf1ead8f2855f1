name: A message from before a restart does not confirm the sender's next one
partner: {device: l1-controller}
plcs:
  press: {db1: 'DB1 SL1: SLN 1 SF DB2DW0 EF DB3DW0 KBS MB100 KBE MB101 ; END'}
  oven: {db1: 'DB1 SL1: SLN 2 SF DB2DW0 EF DB3DW0 KBS MB100 KBE MB101 ; END'}
steps:
  - {plc: press, plc.send: {text: old}, to: 2}
  - wait: 1s  # The master has it now, and the oven has no room.
  - {plc: press, switch: power-cycle}
  - wait: 1s
  - {plc: press, plc.send: {text: new}, to: 2}
  - wait: 1s
  - {plc: oven, plc.receive: {text: old}, from: 1}
  - wait: 1s
  - {plc: press, check: {M100.7: 1}}
  - {plc: oven, plc.receive: {text: new}, from: 1}
  - {plc: press, plc.sent: ok}
