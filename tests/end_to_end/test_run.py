import os
import select
import signal
import subprocess

import pytest
from support import CLIENT, PATIENCE, PLC, SI2EMU, python, si2emu

PASSING = "steps:\n- check: {MB0: 0}\n"
FAILING = "steps:\n- check: {MB0: 1}\n"


@pytest.mark.parametrize("port", ["pty", "tcp:0"])
def test_the_example_client_passes_its_scenario(port):
    run = si2emu("run", "scenarios/python/client.yaml", "--port", port, "--",
                 *CLIENT, "{port}", "TEMP?")
    assert (run.returncode, run.stdout.splitlines()[-1]) == (0, "1 passed, 0 failed")


def test_a_client_that_sends_something_else_fails():
    run = si2emu("run", "scenarios/python/client.yaml", "--", *CLIENT, "{port}", "TIME?")
    assert run.returncode == 1
    assert "at offset 1: expected 45 ('E'), got 49 ('I')" in run.stdout


def test_the_exit_status_tells_failures_from_bad_input(scenario, tmp_path):
    assert si2emu("run", scenario(PASSING, "a.yaml")).returncode == 0
    scenario(FAILING, "b.YML")
    assert si2emu("run", tmp_path).returncode == 1
    scenario("steps: [", "c.yaml")
    run = si2emu("run", tmp_path)
    assert run.returncode == 2 and "1 passed, 1 failed" in run.stdout
    for arguments in [], ["run"], ["run", "absent.yaml"], ["serve", "--port", "com1"], ["nonsense"]:
        assert si2emu(*arguments).returncode == 2


def test_steps_that_speak_for_the_far_end_are_refused_with_an_app(scenario):
    run = si2emu("run", scenario("steps:\n- wire.send: STX\n"), "--", "true")
    assert run.returncode == 2 and "test.yaml:2:3" in run.stderr


def test_a_failing_app_fails_the_scenario_and_its_output_is_shown(scenario):
    run = si2emu("run", scenario(PASSING), "--", *python("print('\\x1b[2Jboom'); sys.exit(3)"))
    assert run.returncode == 1
    assert "exited with status 3" in run.stdout and "\\x1B[2Jboom" in run.stdout


def test_an_app_that_exits_early_fails_the_waiting_step(scenario):
    run = si2emu("run", scenario(PLC + "steps:\n- plc.receive: any\n  within: 5h\n"), "--", "true")
    assert run.returncode == 1 and "before this step was met" in run.stdout


def test_an_app_that_cannot_be_started_is_bad_usage(scenario):
    run = si2emu("run", scenario(PASSING), "--", "./absent")
    assert run.returncode == 2 and "No such file" in run.stderr


def test_app_gets_the_port_and_its_arguments_without_a_shell(scenario):
    code = "assert sys.argv[1:] == [os.environ['SI2EMU_PORT'], '$HOME; *', '--', '--timeout']"
    run = si2emu("run", scenario(PASSING), "--", *python(code), "$HOME; *", "--", "--timeout")
    assert run.returncode == 0


def test_an_app_that_lingers_fails_unless_it_is_to_be_stopped(scenario):
    app = python("signal.signal(signal.SIGTERM, signal.SIG_IGN)\n"
                 "port = serial.Serial(sys.argv[1])\nsignal.pause()")
    run = si2emu("run", scenario(PASSING), "--timeout", "100ms", "--", *app)
    assert run.returncode == 1 and "still running" in run.stdout
    assert si2emu("run", scenario(PASSING), "--stop-app", "--", *app).returncode == 0


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_children_of_app_do_not_outlive_the_run(scenario, tmp_path, number):
    os.mkfifo(tmp_path / "pid")
    app = python(f"if os.fork() == 0:\n os.setsid()\n"
                 f" with open('{tmp_path}/pid', 'w') as file: print(os.getpid(), file=file)\n"
                 f"signal.pause()")
    with subprocess.Popen([SI2EMU, "run", scenario(PASSING), "--", *app]) as run:
        child = os.pidfd_open(int((tmp_path / "pid").read_text()))
        run.send_signal(number)
    assert select.select([child], [], [], PATIENCE)[0]
    os.close(child)


@pytest.mark.parametrize("leaves", ["", "os.setsid()"])
@pytest.mark.parametrize("wrapper_waits", [True, False])
def test_a_child_of_app_has_time_to_obey_sigterm(scenario, tmp_path, leaves, wrapper_waits):
    # The child cleans up only once its parent has gone, as it does behind a wrapper script.
    app = python(f"""
gone, alive = os.pipe()
ready, tell = os.pipe()
if os.fork() == 0:
    os.close(alive)
    {leaves}
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
    os.write(tell, b'!')
    signal.sigwait([signal.SIGTERM])
    os.read(gone, 1)
    serial.Serial(sys.argv[1], timeout=0.1).read()
    open('{tmp_path}/cleaned', 'w')
    sys.exit()
os.read(ready, 1)
port = serial.Serial(sys.argv[1])
if {wrapper_waits}: signal.pause()
""")
    assert si2emu("run", scenario(PASSING), "--stop-app", "--", *app).returncode == 0
    assert (tmp_path / "cleaned").exists()
