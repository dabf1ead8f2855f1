name: Behind the XOFF for a telegram of 1024 bytes, nothing can be buffered
plc:
  db1: 'DB1 ASC: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 8 ML 1024 ; END'
steps:
  - write: {M101.7: 1}
  - {wire.expect: "11"}
  - {wire.send: {repeat: 1024, of: "41"}}
  - {wire.expect: "13"}
  - {wire.send: 42 43}
  - wait: 200ms
  - {plc.receive: any, code: ok}
  - {plc.receive: none, code: 0x05}
  - {wire.expect: 11 13}
