name: A fault shows in the diagnostic record, with an interrupt as it comes and goes
device: {kind: cp040, protocol: ascii, duplex: full, bias: a-high, diagnostic_interrupt: true}
steps:
  - check: {cp.diagnostics0: {hex: '00 1C 00 00 60 08 01 00 00'}, cp.interrupts: 0}
  - wait: 1s
  - write: {cp.wire_break: 1}
  - check: {cp.diagnostics0: {hex: '05 1C 00 00 60 08 01 01 10'}, cp.interrupts: 1}
  - check: {cp.diagnostics16: {hex: '00 0F 42 40'}}
  - wire.send: {text: lost}
  - cp.receive: none
    within: 1s
  - write: {cp.wire_break: 0}
  - check: {cp.diagnostics0: 0, cp.interrupts: 2}
