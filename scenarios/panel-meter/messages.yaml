name: The meter identifies itself, and is read and written
device: panel-meter
steps:
  - wire.send: {text: 'L01??*'}
  - wire.expect: {text: 'L01?A*'}
  # The manual's two numbers: 57409 and -19999.
  - wire.send: {text: 'L01J0E041*'}
  - wire.expect: {text: 'L01J0E041A*'}
  - wire.send: {text: 'L01HFB1E1*'}
  - wire.expect: {text: 'L01HFB1E1A*'}
  - check: {meter.point2_display: 57409, meter.point1_display: -19999}
  - wire.send: {text: 'L01:?*'}
  - wire.expect: {text: 'L01:FB1E1A*'}
  - write: {meter.input: 10000}
  - wire.send: {text: 'L01:?*'}
  - wire.expect: {text: 'L01:0E041A*'}
  # A parameter that this meter lacks.
  - wire.send: {text: 'L01g?*'}
  - wire.expect: {text: 'L01g00000A*'}
  - wire.send: {text: 'L01h00005*'}
  - wire.expect: {text: 'L01h00000A*'}
