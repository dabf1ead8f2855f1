name: "Receiving: a lone DLE"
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
  - fault: {kind: insert, after: 3, bytes: DLE 41 51}  # These three leave the BCC right.
  - plc.send: {text: lonely}
  - app.expect: DLE
    within: $qvz
    because: STX is answered with DLE
  - app.expect: NAK
    within: $qvz
    because: DLE followed by neither DLE nor ETX spoils the block, which is answered with NAK
  - plc.sent: ok
    within: 5 * $qvz
    because: the repetition of a refused block is accepted
  - plc.receive: {text: lonely}
    within: 5 * $qvz
    because: only the good repetition is passed on, and only once
  - wait: $zvz
  - plc.send: {text: next}
  - plc.sent: ok
    within: 5 * $qvz
    because: after a fault, the next telegram is received as usual
  - plc.receive: {text: next}
    within: 5 * $qvz
    because: after a fault, the next telegram is sent as usual
