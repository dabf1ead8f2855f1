"""Whole programs, sound and faulty, for each role of a telegram and each ending of a run."""

import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import PLC, python, si2emu

APP = [sys.executable, Path(__file__).with_name("small_app.py"), "{port}"]
JOBS = PLC + "steps: [plc.receive: '01', plc.receive: '02', plc.receive: '03']"
ECHO = PLC + "  echo: true\n"
TAKES_ALL = PLC + "  rules: [{on: any, write: {MB0: 1}}]\n"
TWO_REQUESTS = PLC + """steps:
  - plc.receive: {text: A}
  - plc.send: {text: a}
  - plc.sent: ok
  - plc.receive: {text: B}
  - plc.send: {text: b}
  - plc.sent: ok
"""
BY_BYTES = TWO_REQUESTS.replace("plc.receive: {text: B}",
                                "{app.expect: STX 42 DLE ETX 51, ignoring: DLE}")
BY_BYTES += "  - plc.receive: {text: B}\n"
STATED = TWO_REQUESTS.replace("{text: a}", "{text: a}\n    role: answer")
REPORTS = PLC + "steps: [plc.send: 41 42 43, plc.sent: ok]"
ALARM = TAKES_ALL + "steps: [plc.send: '41', plc.sent: ok, until: {MB0: 1}]"

EACH_JOB = "for job in b'\\1', b'\\2', b'\\3':\n    "
POLL = "while True:\n    due = time.monotonic() + 1.5; ask(b'P', 1); idle(due - time.monotonic())"
WAITS_FOR_EVER = "ask(b'A', 1e6); ask(b'B', 1e6)"
CABLE, POWER = ["-k", "cable-out"], ["-k", "power-cycle"]
DAEMON = ["--for", "1s"]

# The scenario, the options, the program with what to replace in its driver, and the verdict.
CASES = {
    "one-way, exits with an error": (JOBS, CABLE, [EACH_JOB + "send(job) or sys.exit(1)"], "pass"),
    "one-way, repeats": (JOBS, CABLE, [EACH_JOB + "while not send(job): pass"], "pass"),
    "one-way, minds only the last":
        (JOBS, CABLE, [EACH_JOB + "done = send(job)\nsys.exit(not done)"], "false-success"),
    "one-way, with a time stamp":
        (TAKES_ALL, CABLE, [EACH_JOB + "while not send(job + b'%d' % time.time()): pass"], "pass"),
    "one-way, aborts": (JOBS, CABLE, [EACH_JOB + "send(job) or __import__('os').abort()"], "crash"),
    "one-way, never exits and drops a job":
        (JOBS, CABLE + DAEMON, [EACH_JOB + "send(job)\nidle()"], "undecided"),
    "one-way, the same with a stated pause":
        (JOBS, CABLE + DAEMON + ["--timeout", "1s"], [EACH_JOB + "send(job)\nidle()"], "gave-up"),
    "request, begins anew":
        (TWO_REQUESTS, CABLE + POWER, ["while not (ask(b'A') and ask(b'B')): pass"], "pass"),
    "request, begins anew with a time stamp":
        (TWO_REQUESTS.replace("{text: A}", "any").replace("{text: B}", "any"), CABLE,
         ["while not all(ask(b'%c%d' % (c, time.time())) for c in b'AB'): pass"], "pass"),
    "request, polls": (ECHO, CABLE + ["-k", "nak-", "--for", "4s"], [POLL], "pass"),
    "request, polls and never repeats":
        (ECHO, ["-k", "nak-stx-first", "--for", "4s"], [POLL, "tries: int = 6", "tries: int = 1"],
         "no-repeat"),
    "answer, is passed over":
        (TWO_REQUESTS, ["-k", "power-cycle-answer"],
         ["ask(b'A'); sys.exit(not ask(b'B'))"], "false-success"),
    "answer, is not needed":
        (ECHO, ["-k", "power-cycle"], ["send(b'LOG') or sys.exit(1); idle(1)"], "pass"),
    "answer, is awaited for ever": (TWO_REQUESTS, POWER, [WAITS_FOR_EVER], "hang"),
    "answer, only steps say so":
        (TWO_REQUESTS, POWER + DAEMON, [WAITS_FOR_EVER + "; idle()"], "pass"),
    "answer, role says so":
        (STATED, ["-k", "power-cycle-answer"] + DAEMON, [WAITS_FOR_EVER + "; idle()"], "hang"),
    "answer, waits for bytes":
        (BY_BYTES, ["-k", "nak-", "-k", "dle-with-stx"],
         ["sys.exit(ask(b'A') != b'a' or bool(receive(0.3)) or ask(b'B') != b'b')"], "pass"),
    "unasked, listens": (REPORTS, DAEMON, ["idle()"], "pass"),
    "unasked, waits for one": (REPORTS, POWER, ["receive()"], "pass"),
    "unasked, quits at a bad block":
        (REPORTS, ["-k", "wrong-bcc"] + DAEMON,
         ["idle()", "        if data:", "        data or sys.exit()\n        if data:"], "gave-up"),
    "unasked, takes the BCC over undoubled data":
        (REPORTS, ["-k", "control-bytes-10"] + DAEMON,
         ["idle()", "bcc == self.bcc(block)", "bcc == self.bcc(data + DLE + ETX)"],
         "good-block-refused"),
    "unasked, takes a lone 02H for STX":
        (REPORTS, ["-k", "control-bytes-02-alone"] + DAEMON,
         ["idle()", "block += byte", "block += byte; byte == STX and self.port.write(DLE)"],
         "bad-block-accepted"),
    "unasked, empties its input at NAK":
        (REPORTS, ["-k", "dle-with-stx"] + DAEMON,
         ["idle()", "elif byte != NAK:", "elif byte != NAK or self.port.reset_input_buffer():"],
         "late-answer"),
    "unasked, gives way":
        (ALARM, ["-k", "conflict"], ["idle(1); sys.exit(not send(b'B'))"], "pass"),
    "unasked, does not give way":
        (ALARM, ["-k", "conflict"],
         ["idle(1); sys.exit(not send(b'B'))", "priority: bool = False", "priority: bool = True"],
         "conflict"),
}


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("verdicts")

    def stress(number, case):
        text, options, program, _ = case
        (folder / f"{number}.yaml").write_text(text)
        return si2emu("stress", folder / f"{number}.yaml", *options, "--", *APP, *program,
                      timeout=400)

    with ThreadPoolExecutor(12) as pool:
        return dict(zip(CASES, pool.map(stress, range(len(CASES)), CASES.values())))


@pytest.mark.parametrize("name", CASES)
def test_a_program_gets_its_verdict(runs, name):
    run, verdict = runs[name], CASES[name][-1]
    assert "PASS  clean" in run.stdout, run.stdout + run.stderr
    errors = set(re.findall(r"^error ([\w-]+):", run.stdout, re.M))
    assert errors == {verdict} - {"pass", "undecided"}, run.stdout
    assert run.returncode == (0 if verdict == "pass" else 1), run.stdout


def test_a_dropped_job_is_shown_with_its_tries_and_the_option_that_settles_it(runs):
    report = runs["one-way, never exits and drops a job"].stdout
    assert "gave a job up and has not come back to it" in report and "give --for" in report
    assert report.count("02 from the PC: lost on the line") >= 6


def test_the_summary_says_what_a_pass_does_not_cover(runs):
    report = runs["answer, only steps say so"].stdout
    for words in "never sent a 10H", "never got one", "role: answer", "add --shim":
        assert re.search(f"^not tested: .*{words}", report, re.M), report


def test_a_finding_of_the_clean_run_is_told_once(scenario):
    run = si2emu("stress", scenario(JOBS), "--shim", "-k", "nak-stx", "--", *APP,
                 "station.port.parity = 'N'\n" + EACH_JOB + "send(job)")
    assert run.returncode == 1 and run.stdout.count("port-settings") == 1, run.stdout
    assert run.stdout.endswith("3 passed, 1 failed\n") and "add --shim" not in run.stdout


def test_an_app_that_never_exits_is_told_of_for(scenario):
    run = si2emu("stress", scenario(ECHO), "--timeout", "200ms", "--", *APP, "idle()")
    assert run.returncode == 1 and "--for ends an APP that never exits" in run.stdout


def test_a_case_that_cannot_be_saved_is_an_error(scenario):
    run = si2emu("stress", scenario(JOBS), "-k", "nak-stx-first", "--save", "/dev/full/cases", "--",
                 *APP, EACH_JOB + "send(job) or sys.exit(1)", "tries: int = 6", "tries: int = 1")
    assert run.returncode == 2 and "cannot write /dev/full/cases" in run.stderr


def test_a_hardship_with_the_keys_of_an_earlier_release_still_runs(scenario):
    text = JOBS + "\nhardship: {kind: nak-stx, app: [leads, stays], silence: 2s, exits_after: 1s}"
    run = si2emu("run", scenario(text), "--", *APP, EACH_JOB + "send(job)\nidle()")
    assert run.returncode == 0, run.stdout + run.stderr


def test_a_hardship_that_does_not_exist_is_told_before_app_starts(scenario, tmp_path):
    run = si2emu("run", scenario(JOBS + "\nhardship: {kind: nak-sxt}"), "--",
                 *python(f"open({str(tmp_path / 'started')!r}, 'w')"))
    assert run.returncode == 2 and "nak-stx" in run.stderr and not (tmp_path / "started").exists()
