name: A bad length and a fragment out of order get D, and a reset gets C
device: {kind: cp040, protocol: ascii, io_size: 8}
steps:
  - write: {cp.out1: {hex: '00 04 01'}, cp.out0: 0x8A}
  - until: {cp.in0: 0xD8}
  - write: {cp.out0: 0x88}
  - until: {cp.in0: 0x88}
  - write: {cp.out1: {hex: '00 00 20 41 42 43 44'}, cp.out0: 0x89}
  - until: {cp.in0: 0x98}
  - write: {cp.out0: 0x81}
  - until: {cp.in0: 0xD8}
  - wire.send: {text: X}
  - until: {cp.in0: 0xDA}
  - write: {cp.out0: 0x8B}
  - until: {cp.in0: 0xC8}
  - write: {cp.out0: 0x88}
  - until: {cp.in0: 0x88}
  - cp.receive: none
    within: 1s
    because: the reset has emptied the receive buffer
