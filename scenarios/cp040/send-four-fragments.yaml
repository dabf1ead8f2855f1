name: 50 bytes are sent in four fragments of an image of 16
device: {kind: cp040, protocol: ascii, io_size: 16}
steps:
  # The manual prints the length 28H here, but 50 is 32H.
  - write: {cp.out1: {hex: '00 00 32 30 31 32 33 34 35 36 37 38 39 3A 3B'}, cp.out0: 0x09}
  - until: {cp.in0: 0x98}
  - write: {cp.out1: {hex: '3C 3D 3E 3F 40 41 42 43 44 45 46 47 48 49 4A'}, cp.out0: 0x00}
  - until: {cp.in0: 0x08}
  - write: {cp.out1: {hex: '4B 4C 4D 4E 4F 50 51 52 53 54 55 56 57 58 59'}, cp.out0: 0x01}
  - until: {cp.in0: 0x18}
  - wire.quiet: 1s
    because: sending starts only when the telegram is whole
  - write: {cp.out1: {hex: '5A 5B 5C 5D 5E 5F 60 61'}, cp.out0: 0x0A}
  - wire.expect: 30 31 32 33 34 35 36 37 38 39 3A 3B 3C 3D 3E 3F 40 41 42 43 44 45 46 47 48 49 4A 4B 4C 4D 4E 4F 50 51 52 53 54 55 56 57 58 59 5A 5B 5C 5D 5E 5F 60 61
  - until: {cp.in0: 0xA8}
