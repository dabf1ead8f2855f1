name: Read-only parameters and bad values get a negative answer
device: panel-meter
steps:
  - wire.send: {text: 'L01:00005*'}
  - wire.expect: {text: 'L01:00001N*'}
  - wire.send: {text: 'L01>00000*'}
  - wire.expect: {text: 'L01>00001N*'}
  - wire.send: {text: 'L01a00004*'}
  - wire.expect: {text: 'L01a00000N*'}
  - wire.send: {text: 'L01a00003*'}
  - wire.expect: {text: 'L01a00003A*'}
  - wire.send: {text: 'L01\00005*'}
  - wire.expect: {text: 'L01\00000N*'}
  # 100000, and -20000.
  - wire.send: {text: 'L01H186A0*'}
  - wire.expect: {text: 'L01H00000N*'}
  - wire.send: {text: 'L01HFB1E0*'}
  - wire.expect: {text: 'L01H00000N*'}
  # A limit and the offset stay within the display's range of 0 to 10000.
  - wire.send: {text: 'L01E02711*'}
  - wire.expect: {text: 'L01E00000N*'}
  - wire.send: {text: 'L01FFFFFF*'}
  - wire.expect: {text: 'L01F00000N*'}
  - wire.send: {text: 'L01_02711*'}
  - wire.expect: {text: 'L01_00000N*'}
  # The filter takes multiples of 5, up to 1000.
  - wire.send: {text: 'L01`00007*'}
  - wire.expect: {text: 'L01`00000N*'}
  - wire.send: {text: 'L01`003ED*'}
  - wire.expect: {text: 'L01`00000N*'}
  - wire.send: {text: 'L01`003E8*'}
  - wire.expect: {text: 'L01`003E8A*'}
  # A point's input is not below that of the point before it.
  - wire.send: {text: 'L01G003E8*'}
  - wire.expect: {text: 'L01G003E8A*'}
  - wire.send: {text: 'L01I003E7*'}
  - wire.expect: {text: 'L01I00000N*'}
  # The analog output's minimum is not above its maximum.
  - wire.send: {text: 'L01]02711*'}
  - wire.expect: {text: 'L01]00000N*'}
  - wire.send: {text: 'L01^FFFFF*'}
  - wire.expect: {text: 'L01^00000N*'}
