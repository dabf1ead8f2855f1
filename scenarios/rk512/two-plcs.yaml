name: One PLC writes to and reads from another, in several parts and with a coordination flag
plcs:
  left:
    db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 PRI H ; END'
    rk512: true
  right:
    db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 PRI L ; END'
    rk512: true
    blocks: {DB5: 150, DB202: 9, DB203: 128, DB204: 128}
steps:
  - {plc: left, rk512.send: DB5.DW0, data: {counting: 300}, flag: M10.3}
  - {plc: right, check: {DB5.DW0: 0x0001, DB5.DW64: 0x8081, DB5.DW149: 0x2A2B, M10.3: 1}}
  - {plc: left, rk512.fetch: DB5.DW0, flag: M10.3, error: 32H}
  - {plc: left, rk512.fetch: DB5.DW0, expect: {counting: 300}}
  - {plc: left, rk512.fetch: MB10, expect: '08', into: MB50}
  - {plc: left, check: {MB50: 8}}
  - {plc: left, rk512.send: DB6.DW0, data: 00 01, error: 14H}
