"""A scenario that starts, watches and restarts APP, and that takes its outcome."""

import json
import os
import re
import sys
import xml.etree.ElementTree as ElementTree

import pytest
from support import PLC, ROOT, python, si2emu

STATION = [sys.executable, str(ROOT / "tests/end_to_end/small_app.py"), "{port}"]
CHECK = "steps: [check: {mode: RUN}]\n"
OPENS = "port = serial.Serial(sys.argv[1])\n"


def app(command, **keys):
    return f"app: {json.dumps({'command': command, **keys})}\n"


@pytest.fixture(autouse=True)
def scratch(tmp_path_factory, monkeypatch):
    """No run may leave a folder behind."""
    folder = tmp_path_factory.mktemp("tmp")
    monkeypatch.setenv("TMPDIR", str(folder))
    yield
    assert list(folder.iterdir()) == []


def passes(*arguments):
    run = si2emu("run", *arguments)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


def test_app_works_in_the_scenarios_folder_with_a_new_tmp_and_its_variables(scenario, tmp_path):
    program = tmp_path / "show"
    program.write_text('#!/bin/sh\n[ "$1" = "$SI2EMU_TMP" ] && [ "$DATA" = "$1/x" ] && '
                       'echo "$(ls -A "$1" | wc -l) $PWD"; touch "$1/left"')
    program.chmod(0o755)
    text = app(["./show", "{tmp}"], env={"DATA": "{tmp}/x"}) + f"outcome: {{is: 0 {tmp_path}}}"
    assert "2 passed" in passes(scenario(text, "a.yaml"), scenario(text, "b.yaml"))


def test_a_typed_command_replaces_only_the_command(scenario):
    path = scenario(app(["false"], env={"WORD": "kept"}) + "outcome: {is: kept}")
    passes(path, "--", "printenv", "WORD")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_copied_file_is_filled_in_and_keeps_its_encoding(scenario, tmp_path, encoding):
    text = "[Waage f\xfcr Salz]\r\nport={port}\r\ndata={tmp}\r\n"
    (tmp_path / "a.ini").write_bytes(text.encode(encoding))
    program = python(f"text = {text!r}.format(port=sys.argv[1], tmp=os.environ['SI2EMU_TMP'])\n"
                     f"assert open('a.ini', 'r+b').read() == text.encode({encoding!r})\n"
                     "open('a.ini', 'w')")
    passes(scenario(app(program, files=["a.ini"], folder="{tmp}")))
    assert (tmp_path / "a.ini").read_bytes() == text.encode(encoding)


def test_a_copy_never_leads_back_to_its_original(scenario, tmp_path):
    (tmp_path / "inner/data").mkdir(parents=True)
    (tmp_path / "real").write_text("as it was")
    (tmp_path / "inner/data/link").symlink_to("../../real")
    program = python("for name in 'real', 'data/link': open(name, 'r+').write('changed')")
    passes(scenario(app(program, files=["../real", "data"], folder="{tmp}"), "inner/a.yaml"))
    assert (tmp_path / "real").read_text() == "as it was"


def test_a_script_is_found_beside_the_scenario_and_its_output_is_not(scenario, tmp_path):
    scenario("echo new >> $1", "app.sh")
    scenario("old", "book")
    passes(scenario(app(["sh", "app.sh", "book"], folder="{tmp}") +
                    'outcome: {file: "{tmp}/book", is: new}'))
    assert (tmp_path / "book").read_text() == "old"


def test_only_the_folder_of_a_failed_run_is_kept(scenario, tmp_path):
    for name, status in ("good", 0), ("bad", 3):
        scenario(app(["sh", "-c", f"echo {name} > $SI2EMU_TMP/log; exit {status}"]), name + ".yaml")
    assert si2emu("run", tmp_path, "--keep", tmp_path / "kept").returncode == 1
    assert [path.read_text() for path in tmp_path.glob("kept/*/log")] == ["bad\n"]


@pytest.mark.parametrize("steps, status", [
    ("app.output: one, app.output: {regex: '^tw+o$'}", 0),
    ("app.output: two, {app.output: one, within: 100ms}", 1),
    ("app.output: one, {app.output: one, within: 100ms}", 1)])
def test_output_is_seen_at_once_and_only_once(scenario, steps, status):
    program = python("print('\\x1b[1mone\\x1b[0m\\r\\ntwo'); signal.pause()")
    run = si2emu("run", scenario(app(program) + f"steps: [{steps}]"), "--stop-app")
    assert run.returncode == status, run.stdout


def test_a_command_can_tell_app_to_open_its_port(scenario):
    program = python("os.mkfifo('go'); print('waiting'); open('go').read()\n" + OPENS +
                     "assert port.read(1) == b'\\2'")
    passes(scenario(PLC + app(program, folder="{tmp}") + """steps:
  - app.output: waiting
  - exec: [sh, -c, ': > $SI2EMU_TMP/go']
  - plc.send: '41'
  - wire.expect: STX"""))


@pytest.mark.parametrize("way, outcome", [("kill", "A\nB\nend"),
                                          ("term", "A\nend\nB\nend")])
def test_a_restarted_app_has_the_same_port_and_folder(scenario, way, outcome):
    program = STATION + ["""import signal
log = open('log', 'a', buffering=1)
signal.signal(signal.SIGTERM, lambda *_: sys.exit(print('end', file=log)))
while True: print(receive().decode(), file=log); print('stored')"""]
    passes("--stop-app", scenario(PLC + app(program, folder="{tmp}") + f"""
outcome: {{file: "{{tmp}}/log", is: {json.dumps(outcome)}}}
steps: [plc.send: '41', app.output: stored, app.restart: {way}, plc.send: '42', plc.sent: ok]"""))


def test_the_report_says_how_a_stopped_app_has_ended(scenario):
    program = python("signal.signal(signal.SIGTERM, lambda *_: sys.exit(4))\n" + OPENS +
                     "signal.pause()")
    assert "exited with status 4" in passes(scenario(app(program) + CHECK), "--stop-app")


def test_the_plc_runs_on_while_a_command_is_repeated(scenario):
    program = STATION + ["open('log', 'wb', 0).write(receive()); idle()"]
    passes("--stop-app", scenario(PLC + app(program, folder="{tmp}") + """steps:
  - plc.send: {text: weight}
  - {exec: [cat, "{tmp}/log"], output: weight, within: 30s}"""))


@pytest.mark.parametrize("text, status, words", [
    ("steps: [exec: [sh, -c, 'echo why >&2; exit 3']]", 1, "exited with status 3\n.*why"),
    ("steps: [{exec: [echo, no], output: yes}]", 1, "did not print this"),
    ("steps: [{exec: [echo, 11250, 12500], output: 1250}]", 1, "did not print this"),
    ("steps: [{exec: ['true'], output: {regex: '(ok)?'}}]", 2, "cannot fail"),
    ("steps: [app.output: {regex: 'x*'}]", 2, "cannot fail"),
    ("steps: [app.output: '']", 2, "cannot fail"),
    ("steps: [exec: [no-such-program]]", 2, "test.yaml:2:.*no-such-program"),
    ("steps: [exec: ['yes']]", 1, "more than 4 MiB"),
    ("outcome: {command: ['yes']}", 1, "more than 4 MiB"),
    ("outcome: {command: ['false']}", 1, "'false' exited with status 1"),
    ("outcome: {command: [no-such-program]}", 2, "test.yaml:2:.*no-such-program"),
    ("outcome: {file: absent, is: a}", 1, "missing: a"),
    ("outcome: {file: /dev/zero}", 1, "not an ordinary file"),
    ("outcome: {command: [printf, 'b\\na'], is: \"a\\nb\"}", 1, "out of order"),
    ("outcome: {command: [printf, 'b\\na\\nb'], is: \"a\\nb\", as: set}", 0, "PASS"),
    ("outcome: {command: [echo, 12:00 got 7 g], only: 'got (\\d+)', is: 7}", 0, "PASS"),
    ("outcome: {only: '('}", 2, "test.yaml:2:.*no regular expression"),
    ("steps: [exec: ls -l]", 2, "no shell is involved"),
    ("steps: [exec: [ls, {tmp}]]", 2, "put it in quotes"),
    ("known: {no-repeat: ''}", 2, "no reason")])
def test_commands_and_outcomes_give_their_verdict(scenario, text, status, words):
    run = si2emu("run", scenario(app(["true"]) + text))
    assert run.returncode == status and re.search(words, run.stdout + run.stderr, re.S), \
        run.stdout + run.stderr


def test_a_command_that_hangs_is_ended_with_its_children(scenario, tmp_path):
    hangs = "[sh, -c, 'setsid sleep 1000 & echo $! > pid; wait']"
    run = si2emu("run", scenario(app(["true"]) + f"outcome: {{command: {hangs}}}"))
    assert run.returncode == 1 and "has not ended within 30 s" in run.stdout
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


def test_the_file_of_an_earlier_run_is_no_outcome(scenario, tmp_path):
    (tmp_path / "log").write_text("a")
    run = si2emu("run", scenario(app(["true"]) + "outcome: {file: log, is: a}"))
    assert run.returncode == 1 and "missing: a" in run.stdout


@pytest.mark.parametrize("keys, words", [
    ("app: [./absent]", "test.yaml:1:.*absent"),
    ("app: {command: ['true'], files: [absent]}", "test.yaml:1:.*no file or folder"),
    ("app: {command: ['true'], folder: absent}", "test.yaml:1:.*no such folder"),
    ("app: {comand: ['true']}", "command"),
    ("app: {env: {A: b}}", "needs a program"),
    ("outcome: stdout", "needs a program")])
def test_an_app_that_cannot_start_is_bad_input(scenario, keys, words):
    run = si2emu("run", scenario(keys))
    assert run.returncode == 2 and re.search(words, run.stderr), run.stdout + run.stderr


def test_no_report_replaces_a_file_that_a_command_names(scenario, tmp_path):
    (tmp_path / "check.sh").write_text("true")
    path = scenario(app(["true"]) + "steps: [exec: [sh, check.sh]]")
    assert si2emu("run", path, "--junit", tmp_path / "check.sh").returncode == 2
    assert (tmp_path / "check.sh").read_text() == "true"


def test_serve_and_its_clients_never_start_a_program(serve, scenario, tmp_path):
    touch = ["touch", str(tmp_path / "started")]
    plc = serve(scenario(PLC + app(touch) + f"outcome: {{command: {json.dumps(touch)}}}"))
    for step in {"exec": touch}, {"app.restart": "kill"}, {"repeat": 1, "steps": [{"exec": touch}]}:
        status, answer = plc.http("POST", "/v1/steps", json.dumps([step]))
        assert status == 400 and "not allowed here" in answer
    console = si2emu("console", plc.control, input=f"exec: {json.dumps(touch)}")
    assert "not allowed here" in console.stdout + console.stderr
    assert si2emu("console", plc.control, input="save saved.yaml", cwd=tmp_path).returncode == 0
    assert "touch" not in (tmp_path / "saved.yaml").read_text()
    assert not (tmp_path / "started").exists()


LISTENS = PLC + "for: 100ms\nsteps: [plc.send: '41', plc.sent: ok]\noutcome: stdout\n"


@pytest.mark.parametrize("program, words", [
    ("idle()", "is empty"), ("print(time.time(), receive()); idle()", "only: REGEX.*as: set")])
def test_stress_refuses_an_outcome_that_cannot_be_the_truth(scenario, program, words):
    run = si2emu("stress", scenario(LISTENS + app(STATION + [program])), "-k", "noise")
    assert run.returncode == 2 and re.search(words, run.stderr), run.stdout + run.stderr
    assert "noise" not in run.stdout


def test_stress_says_that_a_store_outside_tmp_may_hide_a_loss(scenario):
    text = LISTENS.replace("stdout", "{command: [cat, store]}")
    program = STATION + ["open('store', 'wb', 0).write(receive()); idle()"]
    run = si2emu("stress", scenario(text + app(program)), "-k", "noise")
    assert re.search("not tested: whether APP loses a value", run.stdout), run.stdout + run.stderr


SENDS = PLC + "steps: [plc.receive: '41']\n"
NEVER_REPEATS = ["tries: int = 6", "tries: int = 1"]


def stress_with_known(scenario, known, ending, *options):
    text = SENDS + app(STATION + [f"send(b'A') or {ending}", *NEVER_REPEATS]) + f"known: {known}"
    return si2emu("stress", scenario(text), *options)


def test_a_known_fault_is_shown_and_does_not_fail_the_run(scenario, tmp_path):
    run = stress_with_known(scenario, "{no-repeat: sold as seen}", "sys.exit(1)", "-k", "nak-",
                            "--junit", tmp_path / "report.xml")
    assert run.returncode == 0 and run.stdout.endswith("1 passed, 0 failed, 2 known\n"), run.stdout
    skipped = ElementTree.parse(tmp_path / "report.xml").findall(".//skipped")
    assert [one.get("message") for one in skipped] == ["no-repeat: sold as seen"] * 2


@pytest.mark.parametrize("known, ending, failed", [
    ("{no-repeat@nak-stx: sold}", "sys.exit(1)", ["nak-block-first"]),
    ("{no-repeat: sold}", "__import__('os').abort()", ["nak-stx-first", "nak-block-first"]),
    ("{gave-up: sold}", "sys.exit(1)", ["nak-stx-first", "nak-block-first"])])
def test_a_known_fault_hides_no_other(scenario, known, ending, failed):
    run = stress_with_known(scenario, known, ending, "-k", "nak-")
    assert run.returncode == 1 and re.findall(r"^FAIL  ([\w-]+)", run.stdout, re.M) == failed


def test_known_settings_of_the_port_excuse_no_wrong_value(scenario):
    program = STATION + ["station.port.baudrate = 1200; send(b'A'); print('B')"]
    text = SENDS + app(program) + "known: {port-settings: sold}\noutcome: {is: %s}"
    assert "KNOWN" in passes(scenario(text % "B"), "--strict")
    assert si2emu("run", scenario(text % "A"), "--strict").returncode == 1


def test_an_entry_that_no_case_needs_gets_a_warning(scenario):
    text = SENDS + app(STATION + ["sys.exit(not send(b'A'))"]) + "known: {no-repeat: sold}"
    run = si2emu("stress", scenario(text))
    assert run.returncode == 0 and "no case has needed this entry" in run.stdout, run.stdout


@pytest.mark.parametrize("typed", [[], ["--", "./weighd_with_bug.py", "{tmp}/weighd.ini"]])
def test_a_saved_case_fails_from_its_own_folder(tmp_path, typed):
    saved = tmp_path / "deep/cases"
    options = typed or ["--set", "daemon=weighd_with_bug.py"]
    run = si2emu("stress", "weighd.yaml", "-k", "app-dle-lost-first", "--save", saved, *options,
                 cwd=ROOT / "examples/weighing")
    assert run.returncode == 1, run.stdout + run.stderr
    run = si2emu("run", "app-dle-lost-first.yaml", cwd=saved)
    assert run.returncode == 1 and "doubled: 1|1250" in run.stdout, run.stdout + run.stderr
