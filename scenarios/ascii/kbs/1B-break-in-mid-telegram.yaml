name: "KBS 1BH: BREAK cuts a telegram off"
plc:
  db1: 'DB1 ASC: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 1 ; END'
steps:
  - plc.send: {text: ABCDEFGH}
  - wire.expect: {text: AB}
  - wire.break: 10ms
  - wire.expect: {text: C}  # It was on its way already.
  - plc.sent: 0x1B
  - plc.receive: none
    code: 0x1B
  - wire.quiet: 1s
