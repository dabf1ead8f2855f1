name: A word of the parameter set that is out of range ends each job with 0D
timing: fast
plc:
  blocks: {DB9: 20}
steps:
  - write: {DB9.DW0: 9, DB9.DW1: 0, DB9.DW2: 1, DB9.DW3: 1, DB9.DW4: 22, DB9.DW5: 200, DB9.DW6: 400, DB9.DW7: 6, DB9.DW8: 6, SD48: 0x4409, SD49: 0x004D, SD50: 0x0A00, SD51: 0x4D1E, SD52: 0x004D, SD53: 0x6400, SD54: 0x4D65, SD55: 2, SD46: 0x0200}
  - plc.send: 41 42
  - wire.quiet: 1s
  - plc.sent: 0x0D
