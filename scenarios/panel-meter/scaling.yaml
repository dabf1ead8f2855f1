name: The value is interpolated between the points, plus the offset
device: panel-meter
steps:
  - write: {meter.point1_input: 1000, meter.point1_display: -500}
  - write: {meter.point2_input: 5000, meter.point2_display: 1500, meter.point3_display: 1000}
  - write: {meter.input: 3000}
  - check: {meter.value: 500}
  - write: {meter.input: 7500, meter.offset: 7}
  - check: {meter.value: 1257}
  - write: {meter.input: 0}
  - check: {meter.value: -493}
  # The third point is at 100 %, so the fourth does not count.
  - write: {meter.point4_display: 9, meter.input: 10000}
  - check: {meter.value: 1007}
  - write: {meter.analog_type: 6, meter.analog_maximum: 2014}
  - check: {meter.analog_output: 5000}
