name: Function 0F enables interrupts, which are shown one at a time
device: {kind: c1510, modules: 3}
steps:
  - write: {module1.interrupts: 0x1}
  - check: {ram.FFC: 0}
  - card.call: 07 0F 0C 00 00 01 03
    answer: 03 0F 0C
  - write: {module1.interrupts: 0x4}
  - write: {module2.interrupts: 0x8}
  - write: {module1.interrupts: 0, module2.interrupts: 0}
  - check: {ram.FFC: 0x4}
  - write: {ram.FFC: 0}
  - check: {ram.FFC: 0x8}
  - write: {ram.FFC: 0}
  - check: {ram.FFC: 0x8}
  - write: {ram.FFC: 0}
  - check: {ram.FFC: 0}
  - write: {ram.FFE: 0x5}
  - check: {ring.interrupts: 0x5}
