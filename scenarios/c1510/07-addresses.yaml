name: Function 07 finds a lost address, and 01 gives it back
device: {kind: c1510, modules: 3}
steps:
  - card.call: 02 07
    answer: 04 07 00 00
  - write: {module2.lost_address: 1}
  - check: {ram.FFA: 0x02}
  - card.call: 02 07
    answer: 04 07 01 02
  - card.call: 02 01
    answer: 05 01 00 00 03
  - check: {ram.FFA: 0, module2.lost_address: 0}
  # Without the test in the background, nothing notices.
  - write: {ram.FF9: 0, module2.lost_address: 1}
  - wait: 10ms
  - check: {ram.FFA: 0}
