name: Several meters share a bus, and all obey a broadcast
device: {kind: panel-meter, address: [1, 18, 99]}
steps:
  - write: {meter1.input: 1, meter18.input: 18, meter99.input: 99}
  # Addresses are in hex.
  - wire.send: {text: 'L12:?*'}
  - wire.expect: {text: 'L12:00012A*'}
  - wire.send: {text: 'L63:?*'}
  - wire.expect: {text: 'L63:00063A*'}
  - wire.send: {text: 'L18:?*'}
  - wire.quiet: 2s
  - wire.send: {text: 'L00E001F4*'}
  - wire.quiet: 2s
  - check: {meter1.limit1: 500, meter18.limit1: 500, meter99.limit1: 500}
  - wire.send: {text: 'L00:?*'}
  - wire.quiet: 2s
