name: The meter answers after 6 ms, and hears nothing until it has finished
device: {kind: panel-meter, baud: 1200}
steps:
  - wire.send: {text: 'L01??*'}
  - {wire.expect: {text: L}, after: 6ms + 8.3ms, within: 6ms + 8.4ms}
  - wire.expect: {text: '01?A*'}
  - wire.send: {text: 'L01??*L01:?*'}
  - wire.expect: {text: 'L01?A*'}
  - wire.quiet: 2s
