name: "Payload: 15h"
timing: fast
plc:
  db1_file: plc.db1
needs: [app-receives]
vars: {subject: payload, qvz: 2s}
steps:
  - plc.send: 15 41 15
  - plc.sent: ok
    within: 5 * $qvz
    because: 15h inside a block is data like any other
  - plc.receive: 15 41 15
    within: 5 * $qvz
    because: 15h inside a block is data like any other
