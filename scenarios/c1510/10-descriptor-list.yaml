name: Function 10 loads a descriptor list, which counts from its last part
device: {kind: c1510, modules: 3}
steps:
  # Module 1 gets D0 to D2 from 400H, 302H and 210H, and its D3 goes to 030H.
  - card.call: 19 10 00 00 01 01 00 10 00 00 04 02 03 10 02 FF FF FF FF FF FF FF FF 30 00
    answer: 04 10 00 00
  - write: {ram.400: 1, ram.302: 2, ram.210: 3, module1.in3: 0x44}
  - write: {ram.FFF: 0x01}
  - until: {ram.FFD: 0x01}
  - check: {ram.030: 0}
  - card.call: 05 10 00 02 01
    answer: 04 10 02 00
  - card.update: 1
  - check: {ram.030: 0x44, module1.out0: {hex: '01 02 03 00'}}
