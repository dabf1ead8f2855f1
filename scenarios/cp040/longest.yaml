name: 1024 bytes pass through the smallest image, and 1025 are refused
device: {kind: cp040, protocol: ascii, io_size: 8}
steps:
  - cp.send: {repeat: 1024, of: '41'}
  - wire.expect: {repeat: 1024, of: '41'}
  - cp.sent: ok
  - cp.send: {repeat: 1025, of: '41'}
  - cp.sent: 0x0D
  - wire.send: {repeat: 1024, of: '42'}
  - cp.receive: {repeat: 1024, of: '42'}
