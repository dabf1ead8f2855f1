name: The short Modbus slave serves all functions from the process image
device: {kind: cp040, protocol: modbus-slave-short, address: 5, io_size: 8}
steps:
  - write: {cp.out0: {hex: 'A5 01 02 03'}}
  - wire.send: 05 04 00 00 00 02 70 4F
  - wire.expect: 05 04 04 A5 01 02 03 8C 29
  - wire.send: 05 02 00 02 00 07 99 8C
  - wire.expect: 05 02 01 69 60 96
  - wire.send: 05 10 00 00 00 02 04 12 34 56 78 9D AB
  - wire.expect: 05 10 00 00 00 02 40 4C
  - wire.send: 05 03 00 00 00 02 C5 8F
  - wire.expect: 05 03 04 12 34 56 78 C4 C7
  - wire.send: 05 06 00 02 AB CD 97 2B
  - wire.expect: 05 06 00 02 AB CD 97 2B
  - wire.send: 05 05 00 30 FF 00 8D B1
  - wire.expect: 05 05 00 30 FF 00 8D B1
  - wire.send: 05 0F 00 38 00 03 01 05 EF 62
  - wire.expect: 05 0F 00 38 00 03 95 83
  - wire.send: 05 01 00 30 00 0B 7C 46
  - wire.expect: 05 01 02 01 05 89 AF
  - check: {cp.in0: {hex: '12 34 56 78 AB CD 01 05'}}
  # Beyond the area, an unknown function, and a bit that is neither on nor off.
  - wire.send: 05 10 00 04 00 01 02 00 00 95 14
  - wire.expect: 05 90 02 8C 00
  - wire.send: 05 07 43 22
  - wire.expect: 05 87 01 C3 F1
  - wire.send: 05 05 00 00 12 34 C1 39
  - wire.expect: 05 85 03 43 50
  # A broadcast, another slave's request, and a wrong CRC.
  - wire.send: 00 06 00 00 00 07 C9 D9
  - wire.quiet: 1s
  - wire.send: 06 06 00 00 00 08 89 BB
  - wire.quiet: 1s
  - wire.send: 05 06 00 00 00 09 00 00
  - wire.quiet: 1s
  - check: {cp.in1: 7}
