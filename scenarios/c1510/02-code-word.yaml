name: Function 02 gives the code word
device: {kind: c1510, modules: 3}
steps:
  - card.call: 02 02
    answer: 04 02 FE AF
