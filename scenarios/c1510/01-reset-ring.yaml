name: Function 01 looks for a break, then at the addresses, and then at the light
device: {kind: c1510, modules: 3}
steps:
  - card.call: 02 01
    answer: 05 01 00 00 03
  - write: {ring.break: 2, module3.forgets_address: 1, module1.weak_light: 1}
  - card.call: 02 01
    answer: 05 01 0A 01 02
  - write: {ring.break: 0}
  - card.call: 02 01
    answer: 05 01 07 01 03
  - write: {module3.forgets_address: 0}
  - card.call: 02 01
    answer: 05 01 05 04 01
  - write: {module1.weak_light: 0, ring.noisy: 1}
  - card.call: 02 01
    answer: 05 01 01 01 00
  - write: {ring.noisy: 0, ring.refuses_addresses: 1}
  - card.call: 02 01
    answer: 05 01 01 02 00
