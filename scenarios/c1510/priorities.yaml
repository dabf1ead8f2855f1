name: A request of higher priority interrupts an update, which then goes on
device: {kind: c1510, modules: 3}
steps:
  - card.call: 09 0B 00 01 04 00 01 00 02
    answer: 03 0B 00
  - card.call: 09 0B 00 08 02 00 03 00 04
    answer: 03 0B 00
  # A telegram takes 25 us. Image 1 has four, and image 8 has two.
  - write: {ram.FFF: 0x01}
  - wait: 50us
  - write: {ram.FFF: 0x81}
  - wait: 50us
  - check: {ram.FFD: 0x80}
  - wait: 49us
  - check: {ram.FFD: 0x80}
  - wait: 1us
  - check: {ram.FFD: 0x81}
  - write: {ram.FFF: 0x01}
  - check: {ram.FFD: 0x01}
