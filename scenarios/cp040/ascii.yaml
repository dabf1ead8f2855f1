name: In ASCII only ZVZ ends a telegram, and a full buffer drops the next
device: {kind: cp040, protocol: ascii, parity: even, buffers: 1, zna: 100ms}
steps:
  - wire.send: {text: "A\r\n"}
  - wait: 240ms
  - wire.send: {text: B}
  - wait: 260ms
  - wire.send: {text: dropped}
  - wait: 260ms
  - cp.receive: {text: "A\r\nB"}
  - cp.receive: none
    retval: 0x080A
  - wire.send: {text: C}
    parity_error: true
  - cp.receive: none
    retval: 0x080C
  - cp.send: {text: X}
  - wire.expect: {text: X}
  - cp.send: {text: Y}
  - wire.expect: {text: Y}
    after: 100ms
  - cp.sent: ok
