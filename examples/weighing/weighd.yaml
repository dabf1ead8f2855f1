name: Each weighing is in the database, once
plc: {db1_file: plant.db1}
vars: {daemon: weighd.py}
app:
  command: [./$daemon, "{tmp}/weighd.ini"]
  files: [weighd.ini]
outcome:
  command: [sqlite3, "{tmp}/weights.db", "select number, grams from weights"]
for: 1s
steps:
  - app.output: ready
  - plc.send: 00 01 04 E2  # Number 1 weighs 1250 g.
  - plc.send: 00 02 03 10
  - plc.send: 00 03 05 DC
  - plc.sent: ok
