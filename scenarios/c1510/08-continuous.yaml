name: Function 08 blocks the tests until the ring is reset
device: {kind: c1510, modules: 3}
steps:
  - card.call: 02 08
    answer: 03 08 01
  - card.call: 04 05 00 00
    answer: 04 05 09 00
  - card.call: 02 06
    answer: 04 06 09 00
  - card.call: 02 07
    answer: 04 07 09 00
  - card.call: 02 0A
    answer: 04 0A 09 00
  - card.call: 02 01
    answer: 05 01 00 00 03
  - card.call: 02 06
    answer: 04 06 00 03
