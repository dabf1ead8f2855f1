name: "Payload: all control characters"
timing: fast
plc:
  db1_file: plc.db1
needs: [app-receives]
vars: {subject: payload, qvz: 2s}
steps:
  - plc.send: {counting: 32}
  - plc.sent: ok
    within: 5 * $qvz
    because: any byte may be data
  - plc.receive: {counting: 32}
    within: 5 * $qvz
    because: any byte may be data
