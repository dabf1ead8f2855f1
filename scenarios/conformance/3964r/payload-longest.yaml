name: "Payload: the longest telegram"
timing: fast
plc:
  db1_file: plc.db1
needs: [app-receives]
vars: {subject: payload, zvz: 220ms, qvz: 2s, longest: 1024}
steps:
  - plc.send: {counting: $longest}
  - plc.sent: ok
    within: 5 * $qvz
    because: a telegram may have $longest bytes
  - plc.receive: {counting: $longest}
    within: 5 * $qvz
    because: a telegram may have $longest bytes
  - wait: $zvz
  - plc.send: {repeat: $longest, of: DLE}
  - plc.sent: ok
    within: 5 * $qvz
    because: the limit counts the data, not the doubled characters
  - plc.receive: {repeat: $longest, of: DLE}
    within: 5 * $qvz
    because: each DLE in the data is sent twice, and both copies enter the BCC
