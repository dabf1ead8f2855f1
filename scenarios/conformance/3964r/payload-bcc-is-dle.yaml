name: "Payload: a BCC that equals DLE"
timing: fast
plc:
  db1_file: plc.db1
needs: [app-receives, bcc]
vars: {subject: payload, qvz: 2s}
steps:
  - plc.send: 41 42
  - plc.sent: ok
    within: 5 * $qvz
    because: the BCC is one byte, and is never doubled
  - plc.receive: 41 42
    within: 5 * $qvz
    because: the BCC is one byte, and is never doubled
  - plc.receive: none
    within: 1.2 * $qvz
    because: the BCC is one byte, and is never doubled
