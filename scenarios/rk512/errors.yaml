name: Each mistake gets its error number
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  rk512: true
  blocks: {DB5: 150, DB202: 9, DB203: 128, DB204: 128}
steps:
  # A missing data block
  - pc.send: 00 00 41 44 09 00 00 01 FF F0 41 42
  - pc.receive: 00 00 00 14
  # One word past its end
  - pc.send: 00 00 45 44 05 95 00 02 FF FF
  - pc.receive: 00 00 00 14
  # A DX
  - pc.send: 00 00 4F 44 05 00 00 01 FF FF 41 42
  - pc.receive: 00 00 00 14
  # Past MB255
  - pc.send: 00 00 45 4D 00 FF 00 02 FF FF
  - pc.receive: 00 00 00 0C
  # CPU 2
  - pc.send: 00 00 45 44 05 00 00 01 FF 2F
  - pc.receive: 00 00 00 0C
  # Flag bit 8
  - pc.send: 00 00 45 44 05 00 00 01 0A 08
  - pc.receive: 00 00 00 0C
  # The first byte
  - pc.send: 01 00 45 44 05 00 00 01 FF FF
  - pc.receive: 00 00 00 10
  # The periphery
  - pc.send: 00 00 45 50 00 00 00 01 FF FF
  - pc.receive: 00 00 00 10
  # The command
  - pc.send: 00 00 42 44 05 00 00 01 FF FF
  - pc.receive: 00 00 00 16
  # A short header
  - pc.send: 00 00 45 44 05
  - pc.receive: 00 00 00 34
  # A length of 0
  - pc.send: 00 00 45 44 05 00 00 00 FF FF
  - pc.receive: 00 00 00 34
  # No split at 128 bytes
  - pc.send: [00 00 41 44 05 00 00 41 FF FF, {repeat: 130, of: '01'}]
  - pc.receive: 00 00 00 34
  # A continuation without a job
  - pc.send: FF 00 45 44
  - pc.receive: FF 00 00 36
  - pc.send: 00 00 45 44 05 00 00 41 FF FF
  - pc.receive: [00 00 00 00, {repeat: 128, of: '00'}]
  # A command in place of the continuation
  - pc.send: 00 00 45 44 05 00 00 01 FF FF
  - pc.receive: 00 00 00 36
  - pc.send: 00 00 45 44 05 00 00 41 FF FF
  - pc.receive: [00 00 00 00, {repeat: 128, of: '00'}]
  # Another type in the continuation
  - pc.send: FF 00 45 4D
  - pc.receive: FF 00 00 10
  - pc.send: 00 00 45 44 05 00 00 41 FF FF
  - pc.receive: [00 00 00 00, {repeat: 128, of: '00'}]
  - wait: 5s
  # A continuation that comes too late
  - pc.send: FF 00 45 44
  - pc.receive: FF 00 00 36
