"""Bugs that are planted in small applications, each beside its sound twin.

Each program gets `bug` as a variable, so that the twins differ in nothing else.
"""

import json
import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import pytest
from support import PLC, ROOT, si2emu

# A larger number shows that no sound twin is blamed by chance.
ROUNDS = int(os.environ.get("SI2EMU_ROUNDS", 1))


def station(code, *changes):
    return lambda bug: [sys.executable, str(ROOT / "tests/end_to_end/small_app.py"), "{port}",
                        f"example['bug'] = bug = {bug}\n{code}", *changes]


def plain(code):
    return lambda bug: [sys.executable, "-c", f"import serial, sys, time\nbug = {bug}\n{code}",
                        "{port}"]


def modbus(code):
    return plain("""def framed(data):
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8): crc = crc >> 1 ^ 0xA001 * (crc & 1)
    return data + crc.to_bytes(2, 'little')
port = serial.Serial(sys.argv[1], timeout=1)
""" + code)


def host(code):
    return plain(f"""sys.dont_write_bytecode = True
sys.path.append({str(ROOT / "scenarios/python")!r})
from ring_host import *
file = open(sys.argv[1], 'r+b')
ram = mmap.mmap(file.fileno(), 4096)
set_up(ram)
""" + code)


WEIGHINGS = PLC + "for: 1s\nsteps: [plc.send: 01 31 32, plc.send: 02 33 34, plc.sent: ok]"
BOOKS = """last = None
while True:
    data = receive()
    if data[0] != last%s: print(data[1:].decode())
    last = data[0]"""
ANSWERS = PLC + """  rules:
    - {on: {text: A}, reply: {text: A1}}
    - {on: {text: B}, reply: {text: B2}}"""
JOBS = PLC + "steps: [plc.receive: {text: A}, plc.receive: {text: B}]"
ALARM = PLC + """  rules: [{on: any, write: {MB0: 1}}]
steps: [plc.send: {text: alarm}, plc.sent: ok, until: {MB0: 1}]"""
LINES = """plc: {db1_file: %s}
for: 1s
steps: [plc.send: {text: "12\\r"}, plc.send: {text: "34\\r"}, plc.sent: ok]
""" % (ROOT / "scenarios/ascii/terminal.db1")
REOPENS = """import termios
while True:
    try: print(receive())
    except (OSError, termios.error):
        if bug: %s
        station.port.close(); time.sleep(0.2)
        try: station.port = serial.Serial(port, 9600)
        except OSError: pass"""
REGISTERS = "device: {kind: cp040, protocol: modbus-slave-long, address: 5}\n" \
            "steps: [cp.send: 12 34 56 78, cp.sent: ok]"
WRITE = "device: {kind: cp040, protocol: modbus-master}\nfor: 1s\n" \
        "steps: [cp.send: 05 06 00 00 12 34, cp.receive: 05 06 00 00 12 34]"
SLAVE = """port.timeout = 0.02
while True:
    request = port.read(8)
    if request != framed(request[:6]): continue
    if request[0] == 5 or bug: print(request[4:6].hex())
    if request[0] == 5%s: port.write(request)"""
INPUTS = """device: {kind: c1510, modules: 2}
steps:
  - write: {module1.in0: 1}
  - until: {module2.out0: 1}
  - write: {module1.in0: 0xFF}
  - until: {module2.out0: 0xFF}"""


class Planted(NamedTuple):
    scenario: str
    hardship: str
    program: object
    finding: str
    words: str = ""
    options: tuple = ()


PLANTED = {
    "stores a repeated telegram twice": Planted(
        WEIGHINGS, "app-dle-lost", station(BOOKS % " or bug"), "wrong-outcome", "doubled: 12"),
    "uses a block that it refuses": Planted(
        WEIGHINGS, "wrong-bcc",
        station(BOOKS % "", "                return data if good",
                "                bug and self.inbox.append(data)\n"
                "                return data if good"), "wrong-outcome", "foreign: 13"),
    "uses a block that has stopped halfway": Planted(
        WEIGHINGS, "cut-block",
        station("while True: print(receive()[1:].hex())", "        return None\n",
                "        bug and self.inbox.append(data[:2])\n"), "wrong-outcome", "foreign: 31"),
    "takes a late answer for the next one": Planted(
        ANSWERS, "slow-answer", station("""status = 0
for name in b'A', b'B':
    answer = ask(name, 2)
    if answer and answer[:1] != name and not bug: answer = receive(2)
    if answer: print(name.decode(), answer[1:].decode())
    else: status = 1
sys.exit(status)"""), "wrong-outcome", "foreign: B 1"),
    "keeps the old value when no answer comes": Planted(
        ANSWERS, "power-cycle", station("""value, status = b'0', 0
for name in b'A', b'B':
    answer = ask(name, 2)
    value, status = (answer[1:], status) if answer else (value, 1)
    if answer or bug: print(name.decode(), value.decode())
sys.exit(status)"""), "wrong-outcome", "foreign: B 1"),
    "books a job at each try": Planted(
        JOBS, "nak-block",
        station("for job in b'A', b'B': send(job) or sys.exit(1); bug or print(job)",
                "            self.port.write(self.encode(data))",
                "            self.port.write(self.encode(data)); bug and print(data)"),
        "wrong-outcome", "doubled: b'A'"),
    "loses what comes while it sends": Planted(
        ALARM, "conflict", station("""def book():
    while station.inbox: print(station.inbox.popleft())
station.inbox.extend(filter(None, [receive(1)])); book()
send(b'B') or sys.exit(1)
bug or book()"""), "wrong-outcome", "missing: b'alarm'"),
    "takes one line of each read": Planted(
        LINES, "two-in-one-read", plain("""port = serial.Serial(sys.argv[1])
rest = b''
while True:
    *lines, rest = (rest + port.read(1) + port.read(port.in_waiting)).split(b'\\r')
    for line in lines[:1 if bug else None]: print(line.decode())"""), "wrong-outcome",
        "missing: 34"),
    "keeps half a line when its port has gone": Planted(
        LINES, "port-lost", plain("""rest = b''
while True:
    try:
        port = serial.Serial(sys.argv[1])
        rest = rest if bug else b''
        while True:
            *lines, rest = (rest + port.read(1).strip(b'\\x11')).split(b'\\r')
            for line in lines: print(line.decode())
    except OSError: time.sleep(0.2)"""), "wrong-outcome", "foreign: 134"),
    "takes a late answer of another length": Planted(
        REGISTERS, "slow-answer", modbus("""for count in 1, 2:
    port.write(framed(bytes([5, 4, 0, 0, 0, count])))
    if head := port.read(3):
        data = port.read(head[2] + 2)[:-2]
        if bug or len(data) == 2 * count: print(count, data.hex())"""), "wrong-outcome",
        "foreign: 2 1234"),
    "takes the answer of any slave": Planted(
        REGISTERS, "foreign-answer", modbus("""port.write(framed(bytes([5, 4, 0, 0, 0, 1])))
answer = port.read(7)
if answer != framed(answer[:5]) or not (bug or answer[0] == 5): sys.exit(1)
print(answer[3:5].hex())"""), "wrong-outcome", "foreign: 496f"),
    "stores what is written to another slave": Planted(
        WRITE, "other-slave", modbus(SLAVE % ""), "wrong-outcome", "foreign: 1235"),
    "answers for another slave": Planted(
        WRITE, "other-slave", modbus(SLAVE.replace(" or bug", "") % " or bug"), "unasked-answer"),
    "sleeps for ever when its port has gone": Planted(
        WEIGHINGS, "port-lost", station(REOPENS % "time.sleep(1e6)"), "port-not-reopened",
        "does not open the port again", ("--timeout", "5s")),
    "exits with 0 when its port has gone": Planted(
        WEIGHINGS, "port-lost", station(REOPENS % "sys.exit()"), "port-not-reopened", "with 0"),
    "takes the end of a connection for a pause": Planted(
        LINES + "port: tcp:0", "port-lost", plain("""import socket
while True:
    try:
        for line in socket.create_connection(sys.argv[1].split(':')).makefile(newline='\\r'):
            if line.endswith('\\r'): print(line[-3:-1])
    except OSError: pass
    time.sleep(1e6 if bug else 0.2)"""), "port-not-reopened", "", ("--timeout", "5s")),
    "does not wait for ready to fall": Planted(
        INPUTS, "busy-card", host("""while ram[0] != 0xFF:
    for _ in range(3):
        ram[REQUEST_MASK] = 1; wait_for(ram, READY_MASK, 1); time.sleep(0.01)
        ram[REQUEST_MASK] = 0; time.sleep(0.015) if bug else wait_for(ram, READY_MASK, 0)
print('done')"""), "stale-ready", "before its ready bit had fallen"),
    "never resets a ring that was broken": Planted(
        INPUTS, "ring-break-last", host("""while ram[0] != 0xFF:
    ram[REQUEST_MASK] = 1
    while not ram[READY_MASK]:
        if ram[ERRORS] and not bug: call(ram, b'\\1')
        time.sleep(0.002)
    ram[REQUEST_MASK] = 0; wait_for(ram, READY_MASK, 0)
print('done')"""), "hang", "does not reset the ring", ("--timeout", "5s")),
}


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    def stress(name, bug, _round, folder):
        planted = PLANTED[name]
        (folder / "a.yaml").write_text(
            f"{planted.scenario}\napp: {json.dumps(planted.program(bug))}\noutcome: stdout")
        return si2emu("stress", folder / "a.yaml", "-k", planted.hardship, *planted.options,
                      timeout=400)

    jobs = [(name, bug, number) for bug, rounds in ((True, 1), (False, ROUNDS))
            for number in range(rounds) for name in PLANTED]
    with ThreadPoolExecutor(8) as pool:
        started = {job: pool.submit(stress, *job, tmp_path_factory.mktemp("app")) for job in jobs}
    return {job: future.result() for job, future in started.items()}


@pytest.mark.parametrize("name", PLANTED)
def test_a_planted_bug_is_named(runs, name):
    run, planted = runs[name, True, 0], PLANTED[name]
    assert "PASS  clean" in run.stdout and run.returncode == 1, run.stdout + run.stderr
    assert set(re.findall(r"^error ([\w-]+):", run.stdout, re.M)) == {planted.finding}, run.stdout
    assert planted.words in run.stdout, run.stdout


@pytest.mark.parametrize("name", PLANTED)
def test_its_sound_twin_passes(runs, name):
    for run in (runs[name, False, number] for number in range(ROUNDS)):
        assert run.returncode == 0, run.stdout + run.stderr
        assert f"PASS  {PLANTED[name].hardship}" in run.stdout, run.stdout


def test_a_modbus_master_that_no_program_could_better_gets_only_a_warning(scenario):
    program = modbus("""for register in 0, 1:
    port.write(framed(bytes([5, 4, 0, register, 0, 1])))
    if answer := port.read(7): print(register, answer[3:5].hex())""")
    run = si2emu("stress", scenario(REGISTERS + "\noutcome: stdout"), "-k", "slow-answer", "--",
                 *program(False))
    assert run.returncode == 0 and "warning wrong-outcome" in run.stdout, run.stdout
    assert "foreign: 1 1234" in run.stdout


@pytest.mark.parametrize("between, status", [
    ("pass", 1), ("wait_for(ram, READY_MASK, 0)", 0)])
def test_a_lost_update_is_found_when_only_inputs_have_changed(scenario, between, status):
    program = host(f"""for _ in range(2):
    ram[REQUEST_MASK] = 1; wait_for(ram, READY_MASK, 1); print('read'); time.sleep(0.5)
    ram[REQUEST_MASK] = 0; {between}""")
    text = """device: {kind: c1510, modules: 2}
steps: [app.output: read, write: {module1.in0: 7}]"""
    run = si2emu("run", scenario(text), "--strict", "--", *program(False))
    assert run.returncode == status, run.stdout
    assert ("while its inputs changed" in run.stdout) == bool(status)


def test_the_example_daemon_passes_each_case():
    run = si2emu("stress", "examples/weighing/weighd.yaml", timeout=400)
    assert run.returncode == 0 and "PASS  port-lost-last" in run.stdout, run.stdout + run.stderr
