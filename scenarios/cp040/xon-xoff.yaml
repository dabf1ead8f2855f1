name: XOFF stops the module in the middle of a telegram, and XON lets it go on
device: {kind: cp040, protocol: stx-etx, duplex: full, flow_control: xon-xoff}
steps:
  - cp.send: {text: ABCDEF}
  - wire.expect: STX 41
  - wire.send: XOFF
  - wire.expect: 42 43  # B has crossed beside XOFF, and C had begun.
  - wire.quiet: 1s
  - wire.send: XON
  - wire.expect: 44 45 46 ETX
  - cp.sent: ok
