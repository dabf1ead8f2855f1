# si2emu stress scenarios/python/write_rk512.yaml -- scenarios/python/write_rk512.py {port}
name: The example RK512 client writes a table
needs: app
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END'
  rk512: true
  blocks: {DB16: 80, DB202: 9, DB203: 128, DB204: 128}
steps:
  - until: {DB16.DW79: 1079}
  - check: {DB16.DW0: 1000, DB16.DW64: 1064}
