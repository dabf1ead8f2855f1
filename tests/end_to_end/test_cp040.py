"""The CP 040 against Modbus programs that others have written."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import PATIENCE, python, si2emu

PEER = [sys.executable, Path(__file__).with_name("modbus_peer.py")]
MBPOLL = ["mbpoll", "-m", "rtu", "-b", "9600", "-P", "none", "-a", "5", "-0", "-1", "-o", "3"]
SLAVE = "device: {kind: cp040, protocol: modbus-slave-short, address: 5, io_size: 8, framing: %s}\n"
READ = "05 03 00 00 00 02 C5 8F"


def test_mbpoll_writes_and_reads_a_slave(serve, scenario):
    cp = serve(scenario(SLAVE % "rtu"))

    def mbpoll(*options, values=()):
        return subprocess.run([*MBPOLL, *options, cp.port, *values], capture_output=True, text=True,
                              timeout=PATIENCE)

    assert mbpoll("-t", "4", "-r", "0", values=["4660", "22136"]).returncode == 0
    assert mbpoll("-t", "0", "-r", "33", values=["1"]).returncode == 0
    assert cp.steps({"check": {"cp.in0": {"hex": "12 34 56 78 02"}}},
                    {"write": {"cp.out2": {"hex": "AB CD"}}})["ok"]
    assert "0xABCD" in mbpoll("-t", "3:hex", "-r", "1").stdout
    assert "Illegal data address" in mbpoll("-t", "4", "-r", "4").stderr


@pytest.mark.parametrize("framing", ["rtu", "ascii"])
def test_pymodbus_is_the_master(scenario, framing):
    steps = "steps: [write: {cp.out0: {hex: A5 01}}, until: {cp.in0: {hex: 12 34 56 78 07}}]"
    run = si2emu("run", scenario(SLAVE % framing + steps), "--strict", "--",
                 *PEER, "master", framing, "{port}")
    assert run.returncode == 0, run.stdout


@pytest.mark.parametrize("framing", ["rtu", "ascii"])
def test_pymodbus_is_the_slave(scenario, framing):
    path = scenario(f"""
device: {{kind: cp040, protocol: modbus-master, framing: {framing}, wait: 10s}}
steps:
  - cp.send: 05 03 00 00 00 02
  - cp.receive: 05 03 04 12 34 56 78
  - cp.send: 05 06 00 01 AB CD
  - cp.receive: 05 06 00 01 AB CD
  - cp.send: 05 03 00 01 00 01
  - cp.receive: 05 03 02 AB CD
  - cp.send: 05 10 00 09 00 01 02 00 00
  - cp.receive: 05 90 02
""")
    run = si2emu("run", path, "--strict", "--stop-app", "--", *PEER, "slave", framing, "{port}")
    assert run.returncode == 0, run.stdout


def test_mbpoll_passes_stress(scenario):
    run = si2emu("stress", scenario(SLAVE % "rtu"), "--", *MBPOLL, "-t", "4", "{port}")
    assert run.returncode == 0 and "PASS  wrong-checksum-first" in run.stdout, run.stdout


def test_stress_finds_a_master_that_ignores_the_crc(scenario):
    app = python(f"""port = serial.Serial(sys.argv[1], timeout=5)
port.write(bytes.fromhex('{READ}'))
sys.exit(len(port.read(9)) != 9)""")
    run = si2emu("stress", scenario(SLAVE % "rtu"), "-k", "wrong-checksum", "--", *app)
    assert re.findall(r"^error ([\w-]+):", run.stdout, re.M) == ["false-success"], run.stdout


@pytest.mark.parametrize("timeout, errors", [(0.5, []), (None, ["gave-up"])])
def test_stress_finds_a_slave_that_stays_out_of_step(scenario, timeout, errors):
    app = python(f"""port = serial.Serial(sys.argv[1])
while True:
    port.timeout = None
    first = port.read(1)
    port.timeout = {timeout}
    if first + port.read(7) == bytes.fromhex('{READ}'):
        port.write(bytes.fromhex('05030412345678C4C7'))""")
    path = scenario("device: {kind: cp040, protocol: modbus-master, wait: 3s}\n"
                    f"steps: [cp.send: {READ[:-6]}, cp.receive: 05 03 04 12 34 56 78]")
    run = si2emu("stress", path, "--stop-app", "-k", "cut-block", "--", *app)
    assert re.findall(r"^error ([\w-]+):", run.stdout, re.M) == errors, run.stdout
    assert run.returncode == len(errors), run.stdout


@pytest.mark.parametrize("log, protocol, rules", [
    (f"TX {READ}\nRX 05 03 04 12 34 56 78 C4 C7", "modbus-rtu", []),
    (f"{READ}\n05 03 04 12 34 56 78 C4 C7", "modbus-rtu", []),
    (f"TX {READ}\nRX 05 90 02 8C 00\nTX 05 03 00 00 00 02 8F C5",
     "modbus-rtu", ["bad-answer", "wrong-checksum"]),
    (f"TX {READ}\nRX 05 03 04 12 34 56 78 C4 C7\nTX {READ}\nRX 05 03 04 12 34 56 78 C4 00",
     "modbus-rtu", ["wrong-checksum"]),
    (f"RX 05 03 04 12 34 56 78 C4 C7\nTX {READ}\nRX 05 03 04 12 34 56 78 C4 C7", "modbus-rtu", []),
    (f"TX 05 11 C2 EC\nTX 05 11 C2 EC\nTX {READ}", "modbus-rtu", []),
    ("TX " + b":050300000002F6\r\n".hex(" "), "modbus-ascii", [])])
def test_decode_knows_modbus(scenario, log, protocol, rules):
    result = json.loads(si2emu("decode", scenario(log, "log"), "--json").stdout)
    assert (result["protocol"], [f["rule"] for f in result["findings"]]) == (protocol, rules)


@pytest.mark.parametrize("steps, words", [
    ("wire.send: 41, wait: 1s, check: {cp.interrupts: 0}", "nothing took"),
    ("wire.send: 41, cp.receive: 41, wire.send: 42", "still receiving"),
    (f"cp.send: {READ[:-6]}, wire.expect: {READ}, cp.sent: ok", "still waiting"),
    (f"cp.send: {READ[:-6]}, wire.expect: {READ}, cp.receive: any", "no good answer"),
    ("cp.sent: ok", "had no job")])
def test_nothing_passes_unseen(scenario, steps, words):
    protocol = "modbus-master" if "cp.send" in steps else "ascii"
    path = scenario(f"device: {{kind: cp040, protocol: {protocol}}}\nsteps: [{steps}]")
    run = si2emu("run", path)
    assert run.returncode == 1 and words in run.stdout, run.stdout


def test_a_finding_speaks_of_the_cp_and_not_of_a_plc(scenario):
    app = python("""port = serial.Serial(sys.argv[1])
for sent in b'\\2', b'A\\x10\\3\\0': port.write(sent); port.read()""")
    run = si2emu("run", scenario("device: {kind: cp040, protocol: 3964r}"), "--strict", "--", *app)
    assert "on the plant: the CP refuses the block" in run.stdout, run.stdout + run.stderr
    assert "PLC" not in run.stdout and "KBE" not in run.stdout
