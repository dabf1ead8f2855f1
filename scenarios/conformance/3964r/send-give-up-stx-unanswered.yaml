name: "Sending: giving up when no STX is answered"
timing: fast
plc:
  db1_file: plc.db1
needs: [app-sends, app-receives]
vars: {subject: manners, zvz: 220ms, qvz: 2s, tries: 6}
steps:
  - fault: {kind: silent-stx, count: $tries}
  - plc.send: {text: again}
  - plc.sent: ok
    within: 5 * $qvz
    because: STX and a good block are each answered with DLE
  - repeat: $tries
    steps:
      - app.expect: STX
        ignoring: DLE NAK
        within: 3 * $qvz
        because: the sender tries $tries times in all
  - plc.receive: none
    within: 1.5 * $qvz
    because: after $tries tries the sender gives the telegram up
  - wait: $zvz
  - plc.send: {text: next}
  - plc.sent: ok
    within: 5 * $qvz
    because: after a fault, the next telegram is received as usual
  - plc.receive: {text: next}
    within: 5 * $qvz
    because: after a fault, the next telegram is sent as usual
