name: A sensor fault refuses the value, and freezes what follows from it
device: {kind: panel-meter, input: 100}
steps:
  - write: {meter.sensor_break: 1, meter.input: 9000}
  - wire.send: {text: 'L01:?*'}
  - wire.expect: {text: 'L01:7FFFEN*'}
  - wire.send: {text: 'L01<?*'}
  - wire.expect: {text: 'L01<00064A*'}
  - write: {meter.input: 100, meter.sensor_break: 0, meter.over_range: 1}
  - wire.send: {text: 'L01:?*'}
  - wire.expect: {text: 'L01:7FFFFN*'}
  - write: {meter.over_range: 0, meter.under_range: 1}
  - wire.send: {text: 'L01:?*'}
  - wire.expect: {text: 'L01:FFFFFN*'}
  - write: {meter.under_range: 0}
  - wire.send: {text: 'L01:?*'}
  - wire.expect: {text: 'L01:00064A*'}
  # The display ends at 99999.
  - write: {meter.point2_display: 99999, meter.offset: 1, meter.input: 10000}
  - wire.send: {text: 'L01:?*'}
  - wire.expect: {text: 'L01:7FFFFN*'}
