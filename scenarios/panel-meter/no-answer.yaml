name: Mistakes, other addresses and long pauses get no answer
device: panel-meter
steps:
  - wire.send: {text: 'L02:?*'}
  - wire.quiet: 2s
  - wire.send: {text: 'L01E0000a*'}
  - wire.quiet: 2s
  - wire.send: {text: 'L01E000*'}
  - wire.quiet: 2s
  - wire.send: {text: 'L01q?*'}
  - wire.quiet: 2s
  - wire.send: {text: 'L019?*'}
  - wire.quiet: 2s
  - wire.send: {text: 'L01E000001*'}
  - wire.quiet: 2s
  - {wire.send: {text: 'L01:'}, parity_error: true}
  - wire.send: {text: '?*'}
  - wire.quiet: 2s
  - wire.send: {text: 'L01:'}
  - wait: 121ms
  - wire.send: {text: '?*'}
  - wire.quiet: 2s
  - wire.send: {text: 'L01:'}
  - wait: 120ms
  - wire.send: {text: '?*'}
  - wire.expect: {text: 'L01:00000A*'}
  # The start character begins anew.
  - wire.send: {text: 'L01EL01??*'}
  - wire.expect: {text: 'L01?A*'}
  - counters: {telegrams_sent: 2, timeouts: 1}
