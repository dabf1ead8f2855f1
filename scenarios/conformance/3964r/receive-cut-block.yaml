name: "Receiving: a block cut short"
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
  - fault: cut-block
  - plc.send: {text: unfinished}
  - app.expect: DLE
    within: $qvz
    because: STX is answered with DLE
  - app.expect: NAK
    within: $zvz + 0.6 * $qvz
    because: when ZVZ ($zvz) passes without a character, the receiver sends NAK
  - plc.sent: ok
    within: 5 * $qvz
    because: the repetition of a refused block is accepted
  - plc.receive: {text: unfinished}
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
