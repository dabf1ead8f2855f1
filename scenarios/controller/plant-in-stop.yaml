name: The plant sees terminals, so a stop ends its motor and a restart opens no contact
plc:
  program: gate.awl
  memory: {E32.2: 1}
  rules:
    - {when: {A32.0: 1}, delay: 3s, hold: true, write: {E32.1: 1}}
    - {when: {E32.2: 0}, write: {E33.0: 1}}
steps:
  - write: {E32.0: 1}
  - wait: 1s
  - switch: stop
  - wait: 5s
  - check: {E32.1: 0}
  - switch: power-cycle
  - wait: 1s
  - check: {E33.0: 0}
