import os
import signal
import subprocess
from xml.etree import ElementTree

import pytest
from support import PATIENCE, PLC, SI2EMU, python

PASSING = "steps:\n- check: {MB0: 0}\n"
# Each round of this takes real time, in virtual time too.
ENDLESS = PLC + """  rules: [{every: 1ms, write: {MB1: 1}}]
steps:
- switch: power-cycle
- repeat: 1000
  steps:
  - {plc.receive: none, within: 800h}
"""
OPENS = "port = serial.Serial(sys.argv[1])\n"


def interrupted(folder, cue, *options, signals=(signal.SIGINT,)):
    """Sends the signals once the output has shown the cue. Gives the JUnit report's cases."""
    command = [SI2EMU, "run", folder, "-v", "--junit", folder / "junit.xml", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as run:
        assert any(cue in line for line in run.stdout)
        for number in signals:
            run.send_signal(number)
        run.communicate(timeout=PATIENCE)
    assert run.returncode in [-signal.SIGKILL, *(128 + number for number in signals)]
    suite = ElementTree.parse(folder / "junit.xml").find("testsuite")
    assert suite.get("errors") == "1"
    return suite.findall("testcase")


@pytest.mark.parametrize("app", [[], ["--stop-app", "--", *python(OPENS + "signal.pause()")],
                                 ["--", *python(OPENS)]], ids=["virtual", "running", "exited"])
def test_the_running_scenario_is_an_error_and_the_rest_is_skipped(scenario, tmp_path, app):
    for name, text in ("a.yaml", PASSING), ("b.yaml", ENDLESS), ("c.yaml", PASSING):
        scenario(text, name)
    first, second, third = interrupted(tmp_path, "power off and on", *app)
    assert {child.tag for child in first} <= {"system-out"}
    assert third.find("skipped").get("message") == "the run was interrupted"
    assert "plc.receive: none" in second.findtext("error")
    assert "power off and on" in second.findtext("error")


def test_an_app_that_has_not_exited_has_not_passed(scenario, tmp_path):
    scenario("steps: [check: {MB0: 0}, switch: stop]")
    [case] = interrupted(tmp_path, "STOP", "--", *python(OPENS + "signal.pause()"))
    assert "APP was still running" in case.findtext("error")


def test_a_second_signal_ends_an_app_that_ignores_sigterm(scenario, tmp_path):
    scenario(ENDLESS)
    app = python("signal.signal(signal.SIGTERM, signal.SIG_IGN)\n" + OPENS
                 + "print('pid', os.getpid(), flush=True)\nsignal.pause()")
    [case] = interrupted(tmp_path, "pid", "--", *app, signals=(signal.SIGINT, signal.SIGTERM))
    assert not os.path.exists("/proc/" + case.findtext("error").split("pid ")[-1].strip())


def test_a_run_that_is_killed_leaves_no_green_report(scenario, tmp_path):
    scenario(ENDLESS)
    (tmp_path / "junit.xml").write_text("<testsuites/>")
    [case] = interrupted(tmp_path, "power off and on", signals=(signal.SIGKILL,))
    assert "ended before" in case.findtext("error")
