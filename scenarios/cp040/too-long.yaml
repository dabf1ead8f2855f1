name: A telegram of more than 1024 bytes gives an error, and the next one works
device: {kind: cp040, protocol: stx-etx}
steps:
  - wire.send: [STX, {repeat: 1025, of: "41"}, ETX]
  - cp.receive: none
    retval: 0x0517
  - wire.send: [STX, {repeat: 1024, of: "42"}, ETX]
  - cp.receive: {repeat: 1024, of: "42"}
