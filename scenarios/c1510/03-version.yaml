name: Function 03 gives the version of the firmware
device: {kind: c1510, modules: 3}
steps:
  - card.call: 02 03
    answer: 04 03 01 00
