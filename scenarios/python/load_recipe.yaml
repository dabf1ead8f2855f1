# si2emu stress scenarios/python/load_recipe.yaml -- scenarios/python/load_recipe.py {port}
name: The example application loads a recipe
needs: app
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  rules:
    - on: [{text: W}, '01 ?? ??']
      write: {MW10: {request: 2}}
      reply: [{request: 0, length: 2}, {text: OK}]
    - on: [{text: W}, '02 ?? ??']
      write: {MW12: {request: 2}}
      reply: [{request: 0, length: 2}, {text: OK}]
    - on: [{text: W}, '03 ?? ??']
      write: {MW14: {request: 2}}
      reply: [{request: 0, length: 2}, {text: OK}]
    - on: {text: GO}
      write: {A32.0: 1}
      reply: {text: GO}
    - on: [{text: R}, '01']
      reply: [{request: 0}, {memory: MW10}]
steps:
  - until: {A32.0: 1}
  - check: {MW10: 180, MW12: 16, MW14: 4099}
