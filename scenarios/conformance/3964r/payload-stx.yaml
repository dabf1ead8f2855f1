name: "Payload: 02h"
timing: fast
plc:
  db1_file: plc.db1
needs: [app-receives]
vars: {subject: payload, qvz: 2s}
steps:
  - plc.send: 02 41 02
  - plc.sent: ok
    within: 5 * $qvz
    because: 02h inside a block is data like any other
  - plc.receive: 02 41 02
    within: 5 * $qvz
    because: 02h inside a block is data like any other
