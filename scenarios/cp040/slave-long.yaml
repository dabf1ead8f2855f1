name: The long Modbus slave gets its inputs from the host, and tells it of each write
device: {kind: cp040, protocol: modbus-slave-long, address: 5}
steps:
  - cp.send: 12 34 56 78
  - cp.sent: ok
  - wire.send: 05 04 00 01 00 01 61 8E
  - wire.expect: 05 04 02 56 78 77 72
  - wire.send: 05 06 01 FF AB CD 07 27
  - wire.expect: 05 06 01 FF AB CD 07 27
  - cp.receive: AB CD
    offset: 1022
  - wire.send: 05 03 02 00 00 01 84 36
  - wire.expect: 05 83 02 81 30
