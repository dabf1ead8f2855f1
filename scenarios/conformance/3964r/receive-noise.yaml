name: "Receiving: noise while idle"
timing: fast
plc:
  db1_file: plc.db1
needs: [app-receives]
vars: {subject: manners, zvz: 220ms, qvz: 2s}
steps:
  - plc.send: {text: hello}
  - plc.sent: ok
    within: 5 * $qvz
    because: STX and a good block are each answered with DLE
  - plc.receive: {text: hello}
    within: 5 * $qvz
    because: APP sends each telegram back as it came
  - wait: $zvz
  - wire.inject: 55 AA 7F
  - app.expect: NAK
    within: $zvz + $qvz
    because: an idle station answers anything but STX with NAK, once ZVZ has passed
  - app.quiet: 2 * $zvz
    ignoring: NAK
    because: noise is not a telegram
  - wait: $zvz
  - plc.send: {text: next}
  - plc.sent: ok
    within: 5 * $qvz
    because: after a fault, the next telegram is received as usual
  - plc.receive: {text: next}
    within: 5 * $qvz
    because: after a fault, the next telegram is sent as usual
