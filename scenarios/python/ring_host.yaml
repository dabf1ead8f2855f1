# si2emu run scenarios/python/ring_host.yaml -- scenarios/python/ring_host.py {port}
name: A host program copies the inputs of one module to the outputs of the next
needs: app
device: {kind: c1510, modules: 2}
steps:
  - write: {module1.in0: {hex: '12 34 56 78'}}
  - until: {module2.out0: {hex: '12 34 56 78'}}
  - write: {module1.in0: {hex: 'FF 00 00 00'}}
  - until: {module2.out0: {hex: 'FF 00 00 00'}}
