name: Under 3964R the CP tries five times, 200 ms apart, and refuses noise at once
device: {kind: cp040, protocol: 3964r}
steps:
  - cp.send: {text: OK}
  - wire.expect: STX
  - wire.send: DLE
  - wire.expect: 4F 4B DLE ETX 17
  - wire.send: DLE
  - cp.sent: ok
  - cp.send: {text: OK}
  - wire.expect: STX
  - repeat: 4
    steps:
      - wire.expect: STX
        after: 200ms
        within: 205ms
  - wire.expect: NAK
  - cp.sent: 0x0E
  - wire.send: '55'
  - wire.expect: NAK
    within: 2ms
