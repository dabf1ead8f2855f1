name: Each weighing is in the database, once
plc: {db1_file: plant.db1}
records: {weighing: {number: KF, grams: KF}}
vars: {daemon: weighd.py}
app:
  command: [./$daemon, "{tmp}/weighd.ini"]
  files: [weighd.ini]
outcome:
  command: [sqlite3, "{tmp}/weights.db", "select number, grams from weights"]
for: 1s
steps:
  - app.output: ready
  - plc.send: {weighing: {number: 1, grams: 1250}}
  - plc.send: {weighing: {number: 2, grams: 784}}
  - plc.send: {weighing: {number: 3, grams: 1500}}
  - plc.sent: ok
