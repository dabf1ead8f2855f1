"""The hardships of the ASCII driver, with a client that asks twice and gets two lines each time."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from support import python, si2emu

SCENARIO = r"""
plc:
  db1: "DB1 ASC: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 4 DF 1 ; END"
steps:
  - repeat: 2
    steps:
      - plc.receive: {text: "?\r"}
      - plc.send: {text: "first\r"}
      - plc.send: {text: "second\r"}
      - plc.sent: ok
"""
CLIENT = r"""
port = serial.Serial(sys.argv[1], parity="E", xonxoff=True, timeout=5, write_timeout=5)
for _ in range(2):
    port.write(b"?\r")
    for expected in b"first\r", b"second\r":
        if port.read_until(b"\r") != expected:
            sys.exit(1)
"""
ASK = 'port.write(b"?\\r")'
ASK_QUICKLY = "signal.setitimer(signal.ITIMER_REAL, 0.8); " + ASK
READ_LINE = 'port.read_until(b"\\r")'
ONE_READ = "port.read(1) + port.read(port.in_waiting)"


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    scenario = tmp_path_factory.mktemp("ascii") / "lines.yaml"
    scenario.write_text(SCENARIO)
    commands = {
        "sound": ["--", *python(CLIENT)],
        "hasty": ["-k", "two-in-one-read", "--", *python(CLIENT.replace(READ_LINE, ONE_READ))],
        "impatient": ["-k", "xoff", "--", *python(CLIENT.replace(ASK, ASK_QUICKLY))],
        "blind": ["-k", "cable-out-first", "--", *python(CLIENT.replace("exit(1)", "exit(0)"))],
    }
    with ThreadPoolExecutor() as pool:
        return dict(zip(commands, pool.map(lambda c: si2emu("stress", scenario, *c, timeout=400),
                                           commands.values())))


def test_a_sound_client_passes_every_hardship(runs):
    assert runs["sound"].returncode == 0, runs["sound"].stdout
    for name in ("single-bytes", "two-in-one-read", "pauses", "xoff", "cable-out", "stop",
                 "power-cycle"):
        assert "PASS  " + name in runs["sound"].stdout


def test_a_client_that_takes_each_read_for_a_telegram_fails(runs):
    assert "PASS  clean" in runs["hasty"].stdout and "FAIL  two-in-one-read" in runs["hasty"].stdout


def test_a_crash_counts_even_behind_a_finding_on_time(tmp_path):
    takes_anything = SCENARIO.replace('{text: "?\\r"}', "any\n        code: any")
    (tmp_path / "lines.yaml").write_text(takes_anything)
    # Three copies run clean. The fourth leaves a telegram unfinished and crashes, and only it does.
    crash_once = f"""
os.chdir({str(tmp_path)!r})
for number in range(99):
    try:
        os.mkdir(str(number))
        break
    except FileExistsError:
        pass
if number == 3:
    port = serial.Serial(sys.argv[1], parity="E", xonxoff=True)
    port.write(b"?")
    port.read(1)
    os.abort()
"""
    run = si2emu("stress", tmp_path / "lines.yaml", "-k", "pauses", "--",
                 *python(crash_once + CLIENT))
    assert run.returncode == 1 and "error crash" in run.stdout, run.stdout


def test_a_single_case_still_tells_what_it_cannot_test(tmp_path):
    (tmp_path / "lines.yaml").write_text(SCENARIO)
    run = si2emu("stress", tmp_path / "lines.yaml", "--stop-app", "-k", "single-bytes", "--",
                 *python(CLIENT + "signal.pause()"))
    assert "not tested: whether APP gives up waiting" in run.stdout, run.stdout


def test_the_power_fails_within_a_short_telegram(tmp_path):
    (tmp_path / "short.yaml").write_text(SCENARIO.replace("second", "ok"))
    client = CLIENT.replace("second", "ok").replace("sys.exit(1)", "sys.exit('cut off')")
    run = si2emu("stress", tmp_path / "short.yaml", "-v", "-k", "power-cycle-last", "--",
                 *python(client))
    assert "cut off" in run.stdout and run.returncode == 0, run.stdout


def test_xoff_cuts_no_telegram_in_two(tmp_path):
    (tmp_path / "long.yaml").write_text(SCENARIO.replace('"?', '"' + "?" * 40))
    client = CLIENT.replace('b"?', 'b"' + "?" * 40)
    obeying = si2emu("stress", tmp_path / "long.yaml", "-k", "xoff", "--", *python(client))
    assert obeying.returncode == 0 and "PASS  xoff-last" in obeying.stdout, obeying.stdout
    assert "gap" not in obeying.stdout


def test_xoff_lasts_although_the_plc_is_ready_for_more(runs):
    report = runs["impatient"].stdout
    assert "PASS  clean" in report and "FAIL  xoff-last" in report, report


def test_a_client_that_exits_with_0_without_its_answer_fails(runs):
    assert "error false-success" in runs["blind"].stdout, runs["blind"].stdout
