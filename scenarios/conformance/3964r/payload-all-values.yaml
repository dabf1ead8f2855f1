name: "Payload: all 256 values"
timing: fast
plc:
  db1_file: plc.db1
needs: [app-receives, 256-bytes]
vars: {subject: payload, qvz: 2s}
steps:
  - plc.send: {counting: 256}
  - plc.sent: ok
    within: 5 * $qvz
    because: any byte may be data
  - plc.receive: {counting: 256}
    within: 5 * $qvz
    because: any byte may be data
