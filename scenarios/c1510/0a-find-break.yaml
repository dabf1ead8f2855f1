name: Function 0A counts back from the receiver to a break
device: {kind: c1510, modules: 3}
steps:
  - card.call: 02 0A
    answer: 04 0A 00 03
  - write: {ring.break: 1}
  - card.call: 02 0A
    answer: 04 0A 01 03
  - write: {ring.break: 3}
  - card.call: 02 0A
    answer: 04 0A 01 01
  - write: {ring.break: 4}
  - card.call: 02 0A
    answer: 04 0A 01 FF
