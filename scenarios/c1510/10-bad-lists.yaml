name: Function 10 refuses a bad pointer, a bad order, a bad length and too much
device: {kind: c1510, modules: 3}
steps:
  - card.call: 19 10 00 00 01 01 00 10 00 00 04 02 03 10 02 FF FF FF FF FF FF FF FF 00 0C
    answer: 04 10 00 01
  - card.call: 05 10 00 02 01
    answer: 04 10 02 01
  - card.call: 06 10 00 00 01 00
    answer: 04 10 00 03
  - card.call: [F5 10 00 00 02, {repeat: 12, of: 01 00 10 00 00 04 02 03 10 02 FF FF FF FF FF FF FF FF 30 00}]
    answer: 04 10 00 00
  - repeat: 20
    steps:
      - card.call: [F5 10 00 01 02, {repeat: 12, of: 01 00 10 00 00 04 02 03 10 02 FF FF FF FF FF FF FF FF 30 00}]
        answer: 04 10 01 00
  - card.call: [2D 10 00 01 02, {repeat: 2, of: 01 00 10 00 00 04 02 03 10 02 FF FF FF FF FF FF FF FF 30 00}]
    answer: 04 10 01 00
  - card.call: [19 10 00 02 02, {repeat: 1, of: 01 00 10 00 00 04 02 03 10 02 FF FF FF FF FF FF FF FF 30 00}]
    answer: 04 10 02 02
