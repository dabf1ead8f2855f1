name: Minimum, maximum and total follow the value until they are reset
device: {kind: panel-meter, input: 500}
steps:
  - write: {meter.input: 900}
  - write: {meter.input: 100}
  - wait: 10s
  - check: {meter.minimum: 100, meter.maximum: 900, meter.total: 1000}
  - write: {meter.input: 300}
  - wire.send: {text: 'L01@12345*'}
  - wire.expect: {text: 'L01@00000A*'}
  - wire.send: {text: 'L01A00000*'}
  - wire.expect: {text: 'L01A00000A*'}
  - wire.send: {text: 'L01C00001*'}
  - wire.expect: {text: 'L01C00000A*'}
  - wire.send: {text: 'L01C?*'}
  - wire.expect: {text: 'L01C00000A*'}
  - check: {meter.minimum: 300, meter.maximum: 300, meter.total: 0}
  - write: {meter.total_base: 1}
  - wait: 119s
  - check: {meter.total: 300}
  - {until: {meter.total: 600}, within: 1s}
  - wait: 100h
  - check: {meter.total: 99999}
