name: KBE has the error of the last try
timing: fast
plc:
  db1: 'DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 TTS 2 ; END'
steps:
  - {wire.send: STX}
  - {wire.expect: DLE}
  - {wire.send: "41"}
  - {wire.expect: NAK, after: 217ms, within: 223ms}
  - {wire.send: STX}
  - {wire.expect: DLE}
  - {wire.send: "41 42 10 03 00"}
  - {wire.expect: NAK}
  - {plc.receive: none, code: 0x17}
