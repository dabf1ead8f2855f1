name: The Modbus master speaks ASCII
device: {kind: cp040, protocol: modbus-master, framing: ascii}
steps:
  - cp.send: 05 03 00 00 00 02
  - wire.expect: {text: ":050300000002F6\r\n"}
  - wire.send: {text: ":05030412345678E0\r\n"}
  - cp.receive: 05 03 04 12 34 56 78
  - cp.send: 05 03 00 00 00 02
  - wire.expect: {text: ":050300000002F6\r\n"}
  - wire.send: {text: ":05030412345678E1\r\n"}
  - cp.receive: {text: ERROR05 F FAULT}
  - cp.send: 05 03 00 00 00 02
  - wire.expect: {text: ":050300000002F6\r\n"}
  - wire.send: {text: "!05030412345678E0\r\n"}
  - cp.receive: {text: ERROR06 F START}
