name: "Receiving: control characters, one in each read"
timing: fast
delivery: bytes
plc:
  db1_file: plc.db1
needs: [app-receives]
vars: {qvz: 2s}
steps:
  - plc.send: 41 STX 42 DLE 43 NAK 44 ETX 45 DLE ETX STX DLE 46
  - plc.sent: ok
    within: 5 * $qvz
    because: a control character inside a block is data, also when it is read by itself
  - plc.receive: 41 STX 42 DLE 43 NAK 44 ETX 45 DLE ETX STX DLE 46
    within: 5 * $qvz
    because: a control character inside a block is data, also when it is read by itself
