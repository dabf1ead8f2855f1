name: "Payload: runs of 10h"
timing: fast
plc:
  db1_file: plc.db1
needs: [app-receives]
vars: {subject: payload, qvz: 2s}
steps:
  - plc.send: 41 10 10 42 10 10 10 43
  - plc.sent: ok
    within: 5 * $qvz
    because: a data byte 10h is sent twice, and both copies enter the BCC
  - plc.receive: 41 10 10 42 10 10 10 43
    within: 5 * $qvz
    because: a data byte 10h is sent twice, and both copies enter the BCC
