name: 40 bytes are received in three fragments of an image of 16
device: {kind: cp040, protocol: ascii, io_size: 16}
steps:
  - wire.send: 30 31 32 33 34 35 36 37 38 39 3A 3B 3C 3D 3E 3F 40 41 42 43 44 45 46 47 48 49 4A 4B 4C 4D 4E 4F 50 51 52 53 54 55 56 57
  - until: {cp.in0: 0x89}
  - check: {cp.in1: {hex: '00 00 2A 00 00 30 31 32 33 34 35 36 37 38 39'}}
  - wait: 1s
  - check: {cp.in0: 0x89}
    because: the next fragment comes only after the acknowledgement
  - write: {cp.out0: 0x90}
  - until: {cp.in0: 0x80}
  - check: {cp.in1: {hex: '3A 3B 3C 3D 3E 3F 40 41 42 43 44 45 46 47 48'}}
  - write: {cp.out0: 0x00}
  - until: {cp.in0: 0x8A}
  - check: {cp.in1: {hex: '49 4A 4B 4C 4D 4E 4F 50 51 52 53 54 55 56 57'}}
  - write: {cp.out0: 0xA0}
  - until: {cp.in0: 0x88}
