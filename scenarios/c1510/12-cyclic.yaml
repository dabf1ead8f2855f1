name: Function 12 lets an image run without requests
device: {kind: c1510, modules: 3}
steps:
  - card.call: 04 12 01 03
    answer: 03 12 01
  - card.call: 09 0B 00 03 02 00 04 10 02
    answer: 03 0B 00
  - card.call: 04 12 01 03
    answer: 03 12 00
  - write: {ram.400: {hex: '01 10 A0'}, module1.in0: 0x11}
  - until: {ram.212: 0x11, module1.out0: 0xA0}
  - write: {module1.in0: 0x12}
  - until: {ram.212: 0x12}
  - card.call: 04 12 00 03
    answer: 03 12 00
  - write: {module1.in0: 0x13}
  - wait: 10ms
  - check: {ram.212: 0x12, ram.FFD: 0}
