import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import ROOT, python, si2emu

EXAMPLE = [sys.executable, "scenarios/python/echo_3964r.py", "{port}"]
VARIANT = [sys.executable, Path(__file__).with_name("driver_variant.py"), "{port}"]
ECHO = "self.send(self.inbox.popleft())"
STORE = "data += byte"
INCREMENT = [ECHO, "self.send(bytes((b + 1) % 256 for b in self.inbox.popleft()))"]
PAUSE = ["tries_left -= 1", "tries_left -= 1; select([], [], [], 5)"]
NO_DOUBLING = ["data.replace(DLE, DLE + DLE)", "data", "if not after_dle:\n", "if True:\n",
               "return data if", "return data[:-1] if"]
FLUSH = "(select([port.fd], [], []), __import__('termios').tcflush(port.fd, 0))"
LATE_FLUSH = ["import serial\n",
              f"import serial\nserial.Serial._reset_input_buffer = lambda port: {FLUSH}\n"]
FURTHER_FLUSH = ["def echo(self) -> None:", f"def echo(self):\n        port = self.port; {FLUSH}"]
VERDICT = "self.port.write(NAK if data is None else DLE)"

# The case that must find it, what to replace in the sound driver, and what the report must say.
FLAWS = [
    ("payload-dle-first", "data.replace(DLE, DLE + DLE)", "data", "sent twice"),
    ("payload-dle-last", "self.bcc(block)\n\n", "self.bcc(data + DLE + ETX)\n\n", "enter the BCC"),
    ("payload-dle-runs", "not after_dle and byte == DLE", "byte == DLE", "sent twice"),
    ("payload-dle-etx", "after_dle and byte == ETX", "block.endswith(DLE + ETX)", "ETX is data"),
    ("payload-zero", STORE, "data += byte.strip(b'\\0')", "00h inside a block"),
    ("payload-stx", STORE, "data = b'' if byte == STX else data + byte", "02h inside a block"),
    ("payload-nak", STORE, "data += byte; good = good and byte != NAK", "15h inside a block"),
    ("payload-controls", STORE, "data += byte.replace(b'\\r', b'\\n')", "any byte"),
    ("payload-all-values", STORE, "data += bytes([byte[0] & 127])", "any byte"),
    ("payload-one-byte", "if data:", "if data and len(data) > 1:", "one byte long"),
    ("payload-longest", STORE, "data = (data + byte)[:512]", "1024 bytes"),
    ("payload-bcc-is-dle", "return block + self.bcc(block)",
     "return block + self.bcc(block).replace(DLE, DLE + DLE)", "never doubled"),
    ("receive-wrong-bcc", " and bcc == self.bcc(block)", "", "wrong BCC is answered with NAK"),
    ("receive-lone-dle", "if good and", "if", "spoils the block"),
    ("receive-cut-block", "byte := self.read(self.zvz)", "byte := self.read(None)", "sends NAK"),
    ("receive-slow", "byte := self.read(self.zvz)", "byte := self.read(0.02)", "each gap"),
    ("receive-noise", "elif byte != NAK:", "elif False:", "anything but STX"),
    ("receive-back-to-back", ECHO, ECHO + "; self.port.reset_input_buffer()", "without any pause"),
    ("receive-single-bytes", STORE,
     "data = b'' if byte == STX and not self.port.in_waiting else data + byte", "by itself"),
    ("send-nak-after-stx", "if answer == DLE:", "if answer in (DLE, NAK):", "holds its block back"),
    ("send-silence-after-stx", "STX)\n            answer = self.read(self.qvz)",
     "STX)\n            answer = self.read(None)", "tries again with STX"),
    ("send-nak-after-block", "self.read(self.qvz) == DLE", "self.read(self.qvz)", "sent again"),
    ("send-silence-after-block", "self.read(self.qvz) == DLE", "self.read(self.qvz) != NAK",
     "gets no answer"),
    ("send-give-up-stx-refused", "tries_left -= 1", "pass", "gives the telegram up"),
    ("send-give-up-stx-unanswered", "tries_left -= 1", "tries_left -= 2", "6 times in all"),
    ("send-give-up-block", "range(self.tries)", "range(99)", "gives the telegram up"),
    ("send-conflict", " and self.high_priority", "", "low priority answers DLE"),
]

SOUND = {
    "standard": ([], EXAMPLE),
    "plain, high priority, other times, short": (
        ["--no-bcc", "--high-priority", "--zvz", "300ms", "--qvz", "3s", "--tries", "3",
         "--max-length", "64"],
        [*VARIANT, "with_bcc=False, high_priority=True, zvz=0.3, qvz=3, tries=3"]),
    "increment": (["--reply", "increment", "--case", "payload"], [*VARIANT, "", *INCREMENT]),
    "slow between tries": (["--case", "nak-after"], [*VARIANT, "", *PAUSE]),
    "slow to open": (["--case", "payload-dle"], [*VARIANT, "", *LATE_FLUSH]),
    "receive only": (["--receive-only"], [*VARIANT, "", ECHO, "self.inbox.clear()"]),
    "send only": (["--send-only"], [*VARIANT, "", "    self.listen()", "    self.send(b'tick')"]),
}


@pytest.fixture(scope="module")
def runs():
    """Many runs at once, since they mostly wait. That also loads the machine for each other."""
    commands = {name: [*options, "--", *app] for name, (options, app) in SOUND.items()}
    commands["hangs"] = ["--", *python("port = serial.Serial(sys.argv[1])\nsignal.pause()")]
    commands["pauses"] = ["--case", "give-up-stx-refused", "--", *VARIANT, "", *PAUSE]
    commands["late"] = ["--case", "payload-zero", "--", *VARIANT, "", VERDICT,
                        "select([], [], [], 2.2); " + VERDICT]
    commands["flushes"] = ["--case", "payload-zero", "--", *VARIANT, "", *FURTHER_FLUSH]
    commands["mirror"] = ["--case", "dle-runs", "--", *VARIANT, "", *NO_DOUBLING]
    commands["mirror, increment"] = ["--reply", "increment", *commands["mirror"], *INCREMENT]
    for case, old, new, _ in FLAWS:
        commands[case] = ["--case", case, "--", *VARIANT, "", old, new]
    with ThreadPoolExecutor(16) as pool:
        return dict(zip(commands, pool.map(lambda c: si2emu("conform", "3964r", *c, timeout=400),
                                           commands.values())))


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_driver_passes(runs, name):
    assert runs[name].returncode == 0, runs[name].stdout
    assert int(re.search(r"(\d+) passed", runs[name].stdout)[1]) >= 2


@pytest.mark.parametrize("case, words", [(flaw[0], flaw[3]) for flaw in FLAWS])
def test_a_flaw_is_found_and_explained(runs, case, words):
    report = runs[case].stdout
    assert runs[case].returncode == 1
    assert re.search("required: .*" + words, report), report
    assert "PLC <- PC" in report and "Traceback" not in report


def test_every_case_has_a_flaw_that_it_finds():
    cases = si2emu("conform", "3964r", "--list").stdout.split()
    assert sorted(cases) == sorted(flaw[0] for flaw in FLAWS)


def test_a_driver_that_hangs_fails_every_case(runs):
    assert runs["hangs"].stdout.endswith(f"0 passed, {len(FLAWS)} failed\n")


def test_a_driver_is_measured_against_the_presets(runs):
    assert runs["late"].returncode == 1
    assert "error late-answer: APP answered a block after 2" in runs["late"].stdout


def test_only_the_flush_of_opening_excuses_a_lost_stx(runs):
    assert "error late-answer: APP did not answer STX" in runs["flushes"].stdout


def test_a_driver_that_outlasts_the_budget_is_undecided(runs):
    report = runs["pauses"].stdout
    assert runs["pauses"].returncode == 1 and report.endswith("0 failed, 1 undecided\n")
    assert "--timeout" in report and "error" not in report


def test_only_an_increment_proves_that_dle_is_doubled(runs):
    assert runs["mirror"].returncode == 0 and "it was not proved" in runs["mirror"].stdout
    assert runs["mirror, increment"].returncode == 1
    assert "not proved" not in runs["increment"].stdout


def test_an_app_that_exits_at_once_gives_one_message():
    run = si2emu("conform", "3964r", "--", *python("sys.exit('no licence')"))
    assert run.returncode == 1 and run.stdout.count("no licence") == 1
    assert len(run.stdout.splitlines()) < 15, run.stdout


def test_the_cases_are_ordinary_scenarios():
    run = si2emu("run", "scenarios/conformance/3964r/receive-wrong-bcc.yaml", "--stop-app", "--",
                 *EXAMPLE)
    assert run.returncode == 0, run.stdout


def test_a_case_that_does_not_exist_is_bad_usage():
    assert si2emu("conform", "3964r", "--case", "absent", "--", *EXAMPLE).returncode == 2


def test_a_driver_with_xon_xoff_loses_those_bytes_and_fails(tmp_path):
    driver = (ROOT / "scenarios/python/echo_3964r.py").read_text()
    (tmp_path / "xon.py").write_text(driver.replace("PARITY_EVEN", "PARITY_EVEN, xonxoff=True"))
    run = si2emu("conform", "3964r", "-k", "all-values", "--zvz", "100ms", "--qvz", "300ms", "--",
                 sys.executable, tmp_path / "xon.py", "{port}")
    assert run.returncode == 1 and "1 failed" in run.stdout
