name: Between single scans the program and its timers stand still
plc: {program: timer.awl}
steps:
  - scan: 1
  - write: {MB1: 0, E32.0: 1}
  - wait: 1s
  - scan: 1
  - wait: 1s
  - scan: 4
  - check: {MB1: 5, A32.0: 0}
  - scan: 1
  - check: {MB1: 6, A32.0: 1}
  - scan: free
  - wait: 100ms
  - check: {MB1: 16}
