name: In Modbus ASCII a colon begins a new frame
device: {kind: cp040, protocol: modbus-slave-short, framing: ascii}
steps:
  # 01 + 06 + 12 + 34 = 4D, so the LRC is B3.
  - wire.send: {text: ":0106:010600001234B3\r\n"}
  - wire.expect: {text: ":010600001234B3\r\n"}
  - check: {cp.in0: {hex: "12 34"}}
  - counters: {receive_errors: 1}
