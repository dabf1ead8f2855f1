name: A reserved function, or one with a wrong length, is answered with FF
device: {kind: c1510, modules: 3}
steps:
  - card.call: 03 04 01
    answer: 03 FF 04
  - card.call: 02 11
    answer: 03 FF 11
  - card.call: 03 01 00
    answer: 03 FF 01
