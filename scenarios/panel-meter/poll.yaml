name: A STEP 5 program polls the meter through the ASCII driver
plc: {program: poll.awl}
partner: {device: panel-meter, address: 1, baud: 9600}
steps:
  - write: {meter.input: 1234}
  - until: {MW10: 1234}
    within: 1s
  - write: {meter.point1_display: -2000, meter.input: 0}
  - until: {MW10: -2000}
    within: 1s
  - write: {meter.sensor_break: 1}
  - until: {M0.1: 1}
    within: 1s
