name: Function 0B makes an image of telegrams that the host writes itself
device: {kind: c1510, modules: 3}
steps:
  - card.call: 09 0B 00 03 02 00 04 10 02
    answer: 03 0B 00
  - write: {module1.in0: {hex: '11 12 13 14'}, module2.in0: {hex: '21 22 23 24'}}
  - write: {ram.400: {hex: '01 10 A0 A1 A2 A3 02 00 B0 B1 B2 B3'}}
  - card.update: 3
  - check: {ram.210: {hex: '00 00 11 12 13 14 00 00 21 22 23 24'}}
  - check: {module1.out0: {hex: 'A0 A1 A2 A3'}, module2.out0: 0}
  # Counting, and a telegram for a module that is not there.
  - write: {ram.400: {hex: '02 40 00 00 00 00 09 00 B0 B1 B2 B3'}}
  - card.update: 3
  - check: {ram.210: {hex: '00 00 03 00 00 02 00 00 B0 B1 B2 B3'}}
  # The second area would end at C00H, and there is no image 9.
  - card.call: 09 0B 00 01 02 00 04 F5 0B
    answer: 03 0B 01
  - card.call: 09 0B 00 01 02 00 04 F4 0B
    answer: 03 0B 00
  - card.call: 09 0B 00 09 02 00 04 10 02
    answer: 03 0B 01
