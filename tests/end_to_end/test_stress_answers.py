"""An answer of several telegrams, whose later ones a fatal hardship takes away."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import python, si2emu

PLC = """plc:
  db1: "DB1 ASC: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END"
"""
ASKED = 'plc.receive: {text: "?\\r"}'
PART = 'plc.send: {text: "part\\r"}'
LONG_PART = "plc.send: [{repeat: 200, of: '41'}, 0D]"
SENT = "plc.sent: ok"
# It answers a request with two lines.
PROGRAM = """
OB 1
:SPA FB 1
NAME :ANSWER
:BE
FB 1
NAME :ANSWER
:U M 100.7
:BEB
:A DB 203
:L KH 410D
:T DW 0
:U M 10.1
:S M 100.7
:R M 10.1
:BEB
:U M 101.7
:BEB
:U M 10.0
:S M 100.7
:S M 10.1
:UN M 10.0
:S M 10.0
:S M 101.7
:BE
"""
CLIENT = r"""
import select
port = serial.Serial(sys.argv[1], parity="E")

def read_line(timeout):
    while select.select([port], [], [], timeout)[0]:
        if port.read(1) == b"\r":
            return True
    return False

def ask():
    port.write(b"?\r")
    return read_line(5)

def work(seconds):
    select.select([], [], [], seconds)

ask() or sys.exit(1)
"""
TWO_PARTS = [ASKED, PART, PART, SENT]
BY_PROGRAM = f"  program: answer.awl\nsteps: [{ASKED}, {SENT}]"
HEARTBEAT = """  rules:
    - {on: {text: "?\\r"}, reply: {text: "part\\r"}}
    - {every: 400ms, send: {text: "alive\\r"}}
steps: [wait: 1s]"""
# The steps or the rest of the scenario, the options, what the client does behind the first line,
# and the errors.
CASES = {
    "exits with 1": (TWO_PARTS, [], "read_line(2) or sys.exit(1)", []),
    "exits with 0": (TWO_PARTS, [], "read_line(2)", ["false-success"]),
    "waits for ever": (TWO_PARTS, [], "read_line(None)", ["hang"]),
    "has a long --timeout": (TWO_PARTS, ["--timeout", "30s"], "read_line(3)", ["false-success"]),
    "waits for a long line": ([ASKED, PART, LONG_PART, SENT], [], "read_line(3)",
                              ["false-success"]),
    "leaves its last words out": ([ASKED, PART, PART, ASKED], [],
                                  'read_line(3) and port.write(b"?\\r")', ["false-success"]),
    "asks a program": (BY_PROGRAM, [], "read_line(3)", ["false-success"]),
    "is stopped": (TWO_PARTS, ["-k", "stop"], "read_line(3)", ["false-success"]),
    "shows a heartbeat": (HEARTBEAT, [], "read_line(3)", []),
    "ignores a long trailer": ([ASKED, *20 * [PART], SENT], [], "work(4)", []),
    "never exits and waits": ([ASKED, PART, PART + "\n    role: answer", SENT], ["--for", "1s"],
                              "read_line(None); work(None)", ["hang"]),
}


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    def stress(folder, case):
        steps, options, rest, _ = case
        (folder / "answer.awl").write_text(PROGRAM)
        if isinstance(steps, list):
            steps = "steps:" + "".join(f"\n  - {step}" for step in steps)
        (folder / "answer.yaml").write_text(PLC + steps)
        hardship = [] if "-k" in options else ["-k", "cable-out"]
        return si2emu("stress", folder / "answer.yaml", *hardship, *options, "--",
                      *python(CLIENT + rest), timeout=400)

    folders = [tmp_path_factory.mktemp("answer") for _ in CASES]
    with ThreadPoolExecutor(5) as pool:
        return dict(zip(CASES, pool.map(stress, folders, CASES.values())))


@pytest.mark.parametrize("client", CASES)
def test_a_client_that_waits_for_the_rest_must_miss_it(runs, client):
    run, errors = runs[client], CASES[client][-1]
    assert "PASS  clean" in run.stdout, run.stdout + run.stderr
    assert re.findall(r"^error ([\w-]+):", run.stdout, re.M) == errors, run.stdout
    assert run.returncode == (1 if errors else 0), run.stdout
