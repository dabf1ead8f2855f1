name: STX/ETX adds and strips its characters, and TMO drops what is unfinished
device: {kind: cp040, protocol: stx-etx}
steps:
  - cp.send: {text: OK}
  - wire.expect: STX 4F 4B ETX
  - cp.sent: ok
  - wire.send: STX 41
  - wait: 260ms
  - wire.send: 42 ETX STX 43 ETX
  - cp.receive: {text: C}
