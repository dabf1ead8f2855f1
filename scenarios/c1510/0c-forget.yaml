name: Function 0C forgets all images
device: {kind: c1510, modules: 3}
steps:
  - card.call: 09 0B 00 03 02 00 04 10 02
    answer: 03 0B 00
  - write: {ram.400: {hex: '01 10 A0'}}
  - card.call: 02 0C
    answer: 02 0C
  - write: {ram.FFF: 0x04}
  - until: {ram.FFD: 0x04}
  - check: {module1.out0: 0}
