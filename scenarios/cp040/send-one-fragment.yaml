name: 40 bytes are sent in one fragment of an image of 60
device: {kind: cp040, protocol: ascii, io_size: 60}
steps:
  - write: {cp.out1: {hex: '00 00 28 30 31 32 33 34 35 36 37 38 39 3A 3B 3C 3D 3E 3F 40 41 42 43 44 45 46 47 48 49 4A 4B 4C 4D 4E 4F 50 51 52 53 54 55 56 57'}, cp.out0: 0x0A}
  - wire.expect: 30 31 32 33 34 35 36 37 38 39 3A 3B 3C 3D 3E 3F 40 41 42 43 44 45 46 47 48 49 4A 4B 4C 4D 4E 4F 50 51 52 53 54 55 56 57
  - until: {cp.in0: 0xA8}
  - write: {cp.out0: 0x08}
  - until: {cp.in0: 0x88}
