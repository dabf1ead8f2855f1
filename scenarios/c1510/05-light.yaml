name: Function 05 tests the transmitters at reduced light
device: {kind: c1510, modules: 3}
steps:
  - card.call: 04 05 00 00
    answer: 04 05 00 00
  - write: {module2.light_error: 6}
  - card.call: 04 05 00 00
    answer: 04 05 06 02
  - card.call: 04 05 01 01
    answer: 04 05 00 00
  - card.call: 04 05 01 02
    answer: 04 05 06 02
  - write: {ring.light_error: 3}
  - card.call: 04 05 01 00
    answer: 04 05 03 00
  - write: {ring.break: 1}
  - card.call: 04 05 00 00
    answer: 04 05 02 00
