name: The handshake of a call, byte by byte
device: {kind: c1510, modules: 3}
steps:
  - check: {ram.D00: {hex: '00 04 02 FE AF'}, ram.FF9: 1}
  - write: {ram.C01: {hex: '02 06'}, ram.C00: 0x80}
  - until: {ram.D00: 0x40}
  - wait: 10ms
  - check: {ram.D00: 0x40}
  - write: {ram.C00: 0}
  - check: {ram.D00: 0}
  - until: {ram.D00: 0x80}
  - check: {ram.D01: {hex: '04 06 00 03'}}
  - write: {ram.C00: 0x40}
  - until: {ram.D00: 0}
  - write: {ram.C00: 0}
