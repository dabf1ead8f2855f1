name: "Payload: 10h before 03h"
timing: fast
plc:
  db1_file: plc.db1
needs: [app-receives]
vars: {subject: payload, qvz: 2s}
steps:
  - plc.send: 41 10 03 42 10 03
  - plc.sent: ok
    within: 5 * $qvz
    because: DLE DLE ETX is data, and only a single DLE before ETX ends the block
  - plc.receive: 41 10 03 42 10 03
    within: 5 * $qvz
    because: DLE DLE ETX is data, and only a single DLE before ETX ends the block
