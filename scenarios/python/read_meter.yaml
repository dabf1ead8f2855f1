# si2emu run scenarios/python/read_meter.yaml -- scenarios/python/read_meter.py {port} 18
name: A PC program reads the meter, and sets its limit
device: {kind: panel-meter, address: 18, input: 4200}
needs: app
steps:
  - until: {meter.limit1: 4300}
  - counters: {telegrams_received: 2, receive_errors: 0}
