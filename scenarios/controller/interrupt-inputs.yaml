name: The edges that DB1 names call OB3, and eight calls can wait
plc:
  program: interrupts.awl
  db1: 'DB1 OBI: IP 0 IN 1 IPN 3 ; END'
steps:
  - write: {E34.0: 1}
  - until: {MB1: 1, MB2: 0x10}
    within: 1ms
  - write: {E34.0: 0, E34.1: 1, E34.2: 1}
  - wait: 20ms
  - check: {MB1: 1}
  - write: {EB34: 0x08}
  - until: {MB1: 2, MB2: 0xA0}
    because: causes that come together share one call
  - write: {M0.0: 1}
  - wait: 20ms
  - repeat: 5
    steps:
      - write: {E34.3: 0}
      - write: {E34.3: 1}
  - write: {E34.0: 1}
  - wait: 20ms
  - check: {MB1: 2}
  - write: {M0.0: 0}
  - wait: 20ms
  - check: {MB1: 10, MB2: 0x90}
    because: from the ninth on, the causes join those of the eighth
