name: "Payload: a single byte"
timing: fast
plc:
  db1_file: plc.db1
needs: [app-receives]
vars: {subject: payload, qvz: 2s}
steps:
  - plc.send: '41'
  - plc.sent: ok
    within: 5 * $qvz
    because: a telegram may be one byte long
  - plc.receive: '41'
    within: 5 * $qvz
    because: a telegram may be one byte long
