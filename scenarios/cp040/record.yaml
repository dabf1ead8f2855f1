name: The parameters can be given as the record itself
# 9600 baud, STX/ETX, 8N1, TMO 250 ms, the start character $, and CR LF at the end.
device: {kind: cp040, record: '00 02 13 00 00 00 FA 01 24 00 02 0D 0A 00 00 00'}
steps:
  - cp.send: {text: OK}
  - wire.expect: {text: "$OK\r\n"}
  - cp.sent: ok
