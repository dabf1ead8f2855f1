name: A break halts all updating until the ring has been reset
device: {kind: c1510, modules: 3}
steps:
  - card.call: 09 0B 00 03 02 00 04 10 02
    answer: 03 0B 00
  - write: {ram.FF9: 0, ring.break: 2, ram.FFF: 0x04}
  - until: {ram.FFA: 0x01}
  - write: {ring.break: 0}
  - wait: 10ms
  - check: {ram.FFD: 0}
  - card.call: 02 01
    answer: 05 01 00 00 03
  - until: {ram.FFD: 0x04, ram.FFA: 0}
