"""A run that has not tested what it was asked to must not exit with 0."""

import pytest
from support import PLC, python, si2emu

PASSING = "steps:\n- check: {MB0: 0}\n"
SLEEPER = python("signal.pause()")


@pytest.mark.parametrize("steps", ["", "steps: [plc.send: '41']"])
def test_with_app_stopped_some_step_must_compare(scenario, steps):
    run = si2emu("run", scenario(PLC + steps), "--stop-app", "--", *SLEEPER)
    assert run.returncode == 2 and "tests nothing" in run.stderr


@pytest.mark.parametrize("text", ["needs: app\n" + PASSING, "steps: [app.quiet: 1s]"])
def test_a_run_that_skips_everything_fails_but_an_empty_shard_does_not(scenario, tmp_path, text):
    path = scenario(text)
    run = si2emu("run", tmp_path)
    assert run.returncode == 2 and "nothing was tested" in run.stderr
    assert "needs a program" in si2emu("run", path).stderr
    assert si2emu("run", tmp_path, "--shard", "2/2").returncode == 0
    scenario(PASSING, "other.yaml")
    assert si2emu("run", tmp_path).returncode == 0


def test_conform_that_skips_everything_fails():
    assert si2emu("conform", "3964", "--case", "wrong-bcc", "--", *SLEEPER).returncode == 2


@pytest.mark.parametrize("steps", [
    "app.quiet: 1s", "plc.receive: none", "plc.send: '41', plc.sent: ok"])
def test_silence_proves_nothing_of_an_app_that_never_opened_the_port(scenario, steps):
    path = scenario(f"plc: {{db1: 'DB1 ASC: SF MB10 KBS MB1 KBE MB2 ; END'}}\nsteps: [{steps}]")
    run = si2emu("run", path, "--", "true")
    assert run.returncode == 1 and "never opened the port" in run.stdout
    assert si2emu("run", path, "--", *python("serial.Serial(sys.argv[1])")).returncode == 0


def test_a_reply_that_app_never_takes_fails(scenario):
    path = scenario(PLC + "  rules: [{on: {text: Q}, delay: 50ms, reply: {text: ANSWER}}]\n"
                    "steps: [plc.receive: {text: Q}, plc.sent: ok]")
    app = python("port = serial.Serial(sys.argv[1])\n"
                 "for sent in b'\\2', b'Q\\x10\\3\\x42': port.write(sent); port.read()")
    run = si2emu("run", path, "--", *app)
    assert run.returncode == 1 and "the send job ended with 15H" in run.stdout


def test_a_misspelt_variable_is_refused_for_a_folder_too(scenario, tmp_path):
    scenario(PASSING, "a.yaml")
    scenario("vars: {value: 0}\n" + PASSING, "b.yaml")
    run = si2emu("run", tmp_path, "--set", "valeu=1")
    assert run.returncode == 2 and "did you mean 'value'?" in run.stderr
    assert si2emu("run", tmp_path, "--set", "value=1", "--shard", "1/2").returncode == 0
    piped = "vars: {value: 1}\nsteps: [check: {MB0: $value}]"
    assert si2emu("run", "-", "--set", "value=0", input=piped).returncode == 0


def test_a_linked_folder_is_run_once(scenario, tmp_path):
    for name in "suite", "elsewhere":
        (tmp_path / name).mkdir()
    scenario(PASSING, "suite/a.yaml")
    scenario("steps: [check: {MB0: 1}]", "elsewhere/b.yaml")
    (tmp_path / "suite/more").symlink_to("../elsewhere")
    (tmp_path / "elsewhere/back").symlink_to("../suite")
    assert si2emu("run", tmp_path / "suite").stdout.endswith("1 passed, 1 failed\n")
    (tmp_path / "alias").symlink_to("suite")
    assert si2emu("run", tmp_path, "--filter", "suite/a").returncode == 0
    (tmp_path / "elsewhere").rename(tmp_path / "moved")
    run = si2emu("run", tmp_path / "suite")
    assert run.returncode == 2 and "leads nowhere" in run.stderr


def test_a_program_gets_the_time_to_begin_its_answer(scenario):
    answers = "OB 1|:UN M 101.7|:U M 0.0|:S M 100.7|:UN M 101.7|:S M 101.7|:S M 0.0|:BE"
    scenario(answers.replace("|", "\n"), "a.awl")
    start = PLC + "  program: a.awl\n  memory: {DB203.DW0: 1}\nsteps:\n"
    ask = "- pc.send: '51'\n- plc.receive: '51'\n"
    steps = "- pc.receive: any\n- wait: 1s\n- fault: {kind: drop, count: all, after: 2}\n"
    run = si2emu("run", scenario(start + ask + steps + ask + "- plc.sent: ok\n"))
    assert run.returncode == 1 and "the send job ended with 15H" in run.stdout


def test_a_job_that_has_not_ended_gets_a_warning(scenario):
    start = PLC + "partner: pc\nsteps: [plc.send: '41', "
    assert "had not ended" in si2emu("run", scenario(start + "check: {mode: RUN}]")).stdout
    assert "had not ended" not in si2emu("run", scenario(start + "pc.receive: '41']")).stdout


@pytest.mark.parametrize("value, warnings", [(1, 0), (2, 1)])
def test_a_plant_rule_that_never_fires_gets_a_warning(scenario, value, warnings):
    run = si2emu("run", scenario("plc: {rules: [{when: {MB1: 1}, write: {MB2: 1}}]}\n"
                                 f"steps: [write: {{MB1: {value}}}, check: {{MB0: 0}}]"))
    assert run.returncode == 0 and run.stdout.count("this rule has never fired") == warnings


ASCII = "plc: {db1: 'DB1 ASC: SF DB2DW0 EF DB3DW0 KBS MB100 KBE MB101 MOD 2 ; END'}\n"
ONE_BLOCK = r"[(port.write(sent), port.read()) for sent in (b'\2', b'A\x10\3\x52')]; "


@pytest.mark.parametrize("plc, code", [
    (PLC, ONE_BLOCK + r"port.write(b'\2'); port.read(); port.write(b'BC')"),
    (PLC, ONE_BLOCK + r"port.write(b'\2')"),
    (ASCII, r"port.write(b'A\rJUNK')")])
def test_an_app_must_not_leave_in_the_middle_of_a_telegram(scenario, plc, code):
    run = si2emu("run", scenario(plc + "steps: [plc.receive: any]"), "--strict", "--",
                 *python("port = serial.Serial(sys.argv[1])\n" + code))
    assert run.returncode == 1 and "error unfinished-telegram" in run.stdout, run.stdout


@pytest.mark.parametrize("step, options, status, is_warned", [
    ("MB0: 0", [], 0, True), ("MB0: 0", ["--strict"], 1, True),
    ("mode: STOP", ["--strict"], 0, False)])
def test_a_program_must_not_stop_the_plc_unexpected(scenario, step, options, status, is_warned):
    scenario("OB 1\n:A DB 77\n:L DW 3\n:BE\n", "a.awl")
    run = si2emu("run", scenario(f"plc: {{program: a.awl}}\nsteps: [wait: 1s, check: {{{step}}}]"),
                 *options)
    assert (run.returncode, "no step expects that" in run.stdout) == (status, is_warned), run.stdout
