name: Alarms hold at their limits, and alarm 1 can latch
device: panel-meter
steps:
  - write: {meter.limit1: 800, meter.limit2: 200, meter.alarm2_type: 1, meter.input: 799}
  - check: {meter.alarm1: 0, meter.alarm2: 0, meter.output1: 0, meter.output2: 0}
  - write: {meter.input: 800}
  - wait: 3500ms
  - check: {meter.alarm1: 1, meter.output1: 1, meter.alarm_time: 3}
  - write: {meter.input: 200}
  - check: {meter.alarm1: 0, meter.alarm2: 1, meter.output1: 0, meter.output2: 1}
  # Output 1 for either alarm; output 2 in reverse.
  - write: {meter.output1_use: 4, meter.output2_use: 1}
  - check: {meter.output1: 1, meter.output2: 0}
  # The latch is not released while its cause lasts.
  - write: {meter.output1_use: 2, meter.input: 900}
  - wire.send: {text: 'L01D00000*'}
  - wire.expect: {text: 'L01D00000A*'}
  - write: {meter.input: 500}
  - check: {meter.alarm1: 1}
  - wire.send: {text: 'L01D00000*'}
  - wire.expect: {text: 'L01D00000A*'}
  - wire.send: {text: 'L01B00000*'}
  - wire.expect: {text: 'L01B00000A*'}
  - check: {meter.alarm1: 0, meter.alarm_time: 0}
