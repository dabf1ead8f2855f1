name: A limit switch follows its motor
plc:
  program: gate.awl
  rules:
    - when: {A32.0: 1}
      delay: 3s
      hold: true
      write: {E32.1: 1}
    - when: {A32.0: 1, E32.0: 1}
      delay: 5s
      write: {E33.0: 1}
steps:
  - write: {E32.0: 1}
  - wait: 1s
  - write: {E32.0: 0}
  - wait: 5s
  - check: {E32.1: 0, E33.0: 1}
    because: only the rule with 'hold' needs the motor to keep running
  - write: {E32.0: 1}
  - until: {A32.0: 1}
  - wait: 2999ms
  - check: {E32.1: 0}
  - wait: 1ms
  - check: {E32.1: 1}
  - until: {A32.0: 0}
    within: 20ms
