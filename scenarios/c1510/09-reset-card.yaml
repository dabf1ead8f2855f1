name: Function 09 clears the RAM and the images, and answers with no flag
device: {kind: c1510, modules: 3}
steps:
  - card.call: 09 0B 00 03 02 00 04 10 02
    answer: 03 0B 00
  - write: {ram.123: 7, ram.FF9: 0}
  - card.call: 02 09
    answer: 04 02 FE AF
  - check: {ram.D00: 0, ram.123: 0, ram.FF9: 1}
  - card.call: 04 12 01 03
    answer: 03 12 01
