name: "Payload: 00h"
timing: fast
plc:
  db1_file: plc.db1
needs: [app-receives]
vars: {subject: payload, qvz: 2s}
steps:
  - plc.send: 00 41 00 00 42 00
  - plc.sent: ok
    within: 5 * $qvz
    because: 00h inside a block is data like any other
  - plc.receive: 00 41 00 00 42 00
    within: 5 * $qvz
    because: 00h inside a block is data like any other
