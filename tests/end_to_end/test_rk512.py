"""The faults that public RK512 clients have are planted in the example, and must be found."""

import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import PLC, si2emu

TABLE = "scenarios/python/write_rk512.yaml"
APP = [sys.executable, Path(__file__).with_name("planted_bug.py"), "write_rk512.py", "{port}"]
CHECK = "reaction[:4] != telegram[:1] + bytes(3)"
READ_BACK = 'job(station, b"E", 16, len(TABLE) // 2) != TABLE'

# The rule, the case that must find it, and what to replace.
BUGS = [
    ("dle-not-doubled", "clean", "data.replace(DLE, DLE + DLE)",
     "data[:10] + data[10:].replace(DLE, DLE + DLE)"),
    ("not-split", "clean", "PART_SIZE = 128", "PART_SIZE = 512"),
    ("bad-command", "clean", "block, 0, words)", "block, 0, 50)"),
    ("error-ignored", "error-reaction-first", CHECK, "False"),
    ("false-success", "error-reaction-first", CHECK, "False", READ_BACK, "False",
     '"A", 16, len(TABLE) // 2, TABLE)', '"A", 16, 1, TABLE[:2])'),
    ("false-success", "clean", "    station.inbox.clear()", "    sys.exit()\n    "),
    ("false-success", "no-reaction-first", 'sys.exit("the PLC does not react")', "return bytes(4)",
     READ_BACK, 'job(station, b"E", 16, 1) is None',
     '"A", 16, len(TABLE) // 2, TABLE)', '"A", 16, 1, TABLE[:2])'),
    ("good-block-refused", "dle-reaction", "NAK if data is None else",
     "NAK if data is None or DLE * 2 in data else"),
    ("hang", "no-reaction-first", "TIME = 5.0", "TIME = 9999"),
    ("gave-up", "late-reaction-first", "TIME = 5.0", "TIME = 0.7"),
    ("gave-up", "late-reaction-long", "TIME = 5.0", "TIME = 3.0"),
    ("impatient", "no-reaction-first", "TIME = 5.0", "TIME = 1.0",
     'sys.exit("the PLC does not react")', "return ask(station, telegram)"),
]

# In place of the example's own jobs: a passive side that gives REACTION to the command c.
PASSIVE = """def passive(station):
    while True:
        station.listen()
        if station.inbox and (c := station.inbox.popleft()) and (reaction := REACTION):
            station.send(reaction)


def write_table("""


def passive(reaction):
    return [*APP, "def write_table(", PASSIVE.replace("REACTION", reaction),
            "write_table(Station(", "passive(Station("]


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    one_word = tmp_path_factory.mktemp("rk512") / "one-word.yaml"
    one_word.write_text(re.sub("(?s)steps:.*", "steps: [check: {mode: run}]",
                               (Path(__file__).parents[2] / TABLE).read_text()))
    commands = [[one_word if rule == "false-success" else TABLE, "-k", case, "--", *APP, *changes]
                for rule, case, *changes in BUGS] + [[TABLE, "--", *APP]]
    with ThreadPoolExecutor(10) as pool:
        return list(pool.map(lambda c: si2emu("stress", *c, timeout=400), commands))


def test_the_example_passes_without_a_finding(runs):
    assert runs[-1].returncode == 0, runs[-1].stdout
    assert not re.search("^(error|warning) ", runs[-1].stdout, re.M), runs[-1].stdout
    for name in "error-reaction", "late-reaction", "no-reaction", "dle-reaction":
        assert f"PASS  {name}" in runs[-1].stdout


@pytest.mark.parametrize("number", range(len(BUGS)), ids=[bug[0] for bug in BUGS])
def test_a_planted_bug_gets_its_rule(runs, number):
    rule, run = BUGS[number][0], runs[number]
    assert re.search(f"^(error|warning) {rule}: ", run.stdout, re.M), run.stdout + run.stderr
    assert run.returncode == (0 if rule == "impatient" else 1), run.stdout


@pytest.mark.parametrize("reaction, status, words", [
    ("c[:1] + bytes(3)", 0, "1 passed"),
    ("c[:1] + bytes([0, 0, 0x34 * (len(c) > 130)])", 1, "34H (the length is wrong)"),
    ("bytes(4)", 1, "begins with 00H, not FFH"),
    ("c[:1] + bytes(5)", 1, "has 2 bytes of data, not 0"),
    ("None", 1, "no reaction to SEND DB5.DW0-99 came within 5"),
])
def test_a_passive_app_must_take_a_long_send(scenario, reaction, status, words):
    path = scenario(PLC + "  rk512: true\nsteps: [{rk512.send: DB5.DW0, data: {counting: 200}}]")
    run = si2emu("run", path, "--stop-app", "--", *passive(reaction))
    assert run.returncode == status and words in run.stdout, run.stdout + run.stderr


@pytest.mark.parametrize("steps, words", [
    ("[pc.receive: any, wait: 5500ms]", "no reaction to SEND DB5.DW0"),
    ("[pc.receive: any, pc.send: 00 00 00 14, wait: 1s]", "was refused"),
    ("[pc.receive: any, pc.send: 00 00 00 00, pc.send: 00 00 00 00, wait: 1s]",
     "nothing had asked"),
    ("[pc.receive: any, wait: 1s]", "none has ever ended"),
])
def test_a_periodic_job_that_fails_fails_the_scenario(scenario, steps, words):
    run = si2emu("run", scenario(PLC + "  rk512: true\n  rules:\n"
                                 "  - {every: 10s, rk512.send: DB5.DW0, data: 12 34}\n"
                                 f"steps: {steps}"))
    assert run.returncode == 1 and words in run.stdout, run.stdout + run.stderr


def test_a_reaction_from_before_the_command_does_not_end_the_job(scenario):
    path = scenario(PLC + "  rk512: true\n"
                    "steps: [pc.send: 00 00 00 00, {rk512.send: DB5.DW0, data: 12 34}]")
    run = si2emu("run", path)
    assert run.returncode == 1 and "no reaction to SEND" in run.stdout, run.stdout + run.stderr


def findings_in_log(tmp_path, *telegrams):
    """Each telegram is its sender and its data, which has no 10H."""
    other = {"TX": "RX", "RX": "TX"}
    (tmp_path / "log").write_text("".join(
        f"{t[:2]} 02\n{other[t[:2]]} 10\n{t} 10 03\n{other[t[:2]]} 10\n" for t in telegrams))
    run = si2emu("decode", tmp_path / "log", "--protocol", "rk512", "--json")
    return [finding["rule"] for finding in json.loads(run.stdout)["findings"]]


FULL_PART = " 00" * 128
LONG_FETCH = "TX 00 00 45 44 05 00 00 41 FF FF", "RX 00 00 00 00" + FULL_PART


@pytest.mark.parametrize("telegrams", [
    ["TX 01 00 45 44 05 00 00 01 FF FF"],
    ["TX 00 00 45 44 05 00 00 00 FF FF"],
    ["TX 00 00 45 4B 05 00 00 01 FF FF"],
    [*LONG_FETCH, "TX FF 00 41 44 12 34"],
    ["TX 55", "TX 00 00 41 44 05 00 00 02 FF FF 12 34"],
], ids=["first byte", "length 0", "type", "command changes", "too little data"])
def test_a_malformed_command_is_a_finding(tmp_path, telegrams):
    assert findings_in_log(tmp_path, *telegrams) == ["bad-command"]


@pytest.mark.parametrize("telegrams", [
    ["TX FF 00 45 44", "RX FF 00 00 00 12 34", *LONG_FETCH],
    ["TX 00 00 00 00", *LONG_FETCH],
    ["TX 00 00 45 53 80 00 00 41 FF FF", LONG_FETCH[1], "TX FF 00 45 53", "RX FF 00 00 00 12 34"],
], ids=["begins with a continuation", "begins with a reaction", "absolute addresses"])
def test_a_sound_log_has_no_finding(tmp_path, telegrams):
    assert findings_in_log(tmp_path, *telegrams) == []


def test_a_telegram_that_a_rule_takes_is_not_judged_as_rk512(scenario):
    path = scenario(PLC + "  rk512: true\n  rules: [{on: 00 00 07, write: {MB1: 1}}]\n"
                    "steps: [pc.send: 00 00 07, until: {MB1: 1}]")
    run = si2emu("run", path, "--strict")
    assert run.returncode == 0, run.stdout + run.stderr
