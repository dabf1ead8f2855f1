name: Function 06 counts the modules
device: {kind: c1510, modules: 254}
steps:
  - card.call: 02 06
    answer: 04 06 00 FE
  - write: {ring.break: 255}
  - card.call: 02 06
    answer: 04 06 01 00
