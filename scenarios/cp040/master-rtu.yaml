name: The Modbus master adds and strips the CRC, and tells a failure as text
device: {kind: cp040, protocol: modbus-master, parity: even}
steps:
  - cp.send: 05 03 00 00 00 02
  - wire.expect: 05 03 00 00 00 02 C5 8F
  - wire.send: 05 03 04 12 34 56 78 C4 C7
  - cp.receive: 05 03 04 12 34 56 78
  - cp.send: 05 03 00 00 00 02
  - wire.expect: 05 03 00 00 00 02 C5 8F
  # It waits for 50 ms and 5190000 / 9600 ms, which is 590.6 ms.
  - cp.receive: none
    within: 590ms
  - cp.receive: {text: ERROR01 NO DATA}
    within: 1ms
  - cp.send: 05 03 00 00 00 02
  - wire.expect: 05 03 00 00 00 02 C5 8F
  - wire.send: 05 03 04 12 34 56 78 C4 C7
    parity_error: true
  - cp.receive: {text: ERROR02 D LOST}
  - cp.send: 05 03 00 00 00 02
  - wire.expect: 05 03 00 00 00 02 C5 8F
  - wire.send: {repeat: 260, of: '05'}
  - cp.receive: {text: ERROR03 F OVERF}
  - cp.send: 05 03 00 00 00 02
  - wire.expect: 05 03 00 00 00 02 C5 8F
  - wire.send: 05 03 04 12 34
  - cp.receive: {text: ERROR04 F INCOM}
  - cp.send: 05 03 00 00 00 02
  - wire.expect: 05 03 00 00 00 02 C5 8F
  - wire.send: 05 03 04 12 34 56 78 C7 C4
  - cp.receive: {text: ERROR05 F FAULT}
  - cp.send: 00 06 00 01 00 03
  - wire.expect: 00 06 00 01 00 03 99 DA
  - cp.sent: ok
  - cp.receive: none
    within: 2s
    because: a broadcast is not answered
