name: The correction adds 360 s in 30 days, which is 1 s in two hours
plc:
  db1: 'DB1 CLP: CLK MW20 CF 360 ; END'
steps:
  - wait: 4h
  - check: {MW20: {hex: 00 01 01 01 89 16 00 02}}
