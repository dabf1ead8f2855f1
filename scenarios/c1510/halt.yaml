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
  # The host cannot clear an error, and its request outlasts a new configuration.
  - write: {ram.FFF: 0, ram.FF9: 1, ring.break: 2}
  - write: {ram.FFF: 0x04, ram.FFA: 0, ring.break: 0}
  - card.call: 02 0C
    answer: 02 0C
  - check: {ram.FFA: 0x01, ram.FFD: 0}
  - card.call: 09 0B 00 03 02 00 04 10 02
    answer: 03 0B 00
  - card.call: 02 01
    answer: 05 01 00 00 03
  - until: {ram.FFD: 0x04}
  # A telegram gives module 1 the address 9.
  - write: {ram.FFF: 0}
  - write: {ram.400: {hex: '01 20 09'}, ram.FFF: 0x04}
  - until: {ram.FFA: 0x02}
