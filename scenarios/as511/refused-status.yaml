name: The items of a refused function are still taken
steps:
  - wire.send: STX
  - wire.expect: DLE ACK
  - wire.send: "15"
  - wire.expect: STX
  - wire.send: DLE ACK
  - wire.expect: 0D 02 DLE ETX
  - wire.send: DLE ACK 00 00 01 00 04 01 DLE 32 62 00 DLE EOT   # PB1, one item: MB0
  - wire.expect: DLE ACK
  - wire.expect: STX
  - wire.send: DLE ACK
  - wire.expect: 12 DLE ETX
  - wire.send: DLE ACK
