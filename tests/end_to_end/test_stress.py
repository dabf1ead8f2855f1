"""One bug is planted for each rule, and `stress` must name that rule and no other error."""

import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import PLC, RKT, ROOT, python, si2emu

RECIPE = "scenarios/python/load_recipe.yaml"
APP = [sys.executable, Path(__file__).with_name("planted_bug.py"), "load_recipe.py", "{port}"]
WRITE = "self.port.write(self.encode(data))"
VERDICT = "self.port.write(NAK if data is None else DLE)"
RETRY = "                return True\n        self.port.write(NAK)"
NO_ANSWER = 'sys.exit("the PLC does not answer")'
NOT_TAKEN = 'sys.exit("the PLC does not take the request")'

# The rule, words of its message, the case that must find it, and what to replace.
BUGS = [
    ("wrong-bcc", "STX is included", "clean", "reduce(xor, block)", "reduce(xor, block, 2)"),
    ("dle-not-doubled", "single DLE", "clean", "data.replace(DLE, DLE + DLE)", "data"),
    ("no-handshake", "without waiting for DLE", "clean",
     "self.port.write(STX)\n", "self.port.write(STX + self.encode(b'W'))\n"),
    ("no-handshake", "without STX", "nak-block-first",
     RETRY, "                return True\n            " + WRITE + "\n"
     "            self.read(1)\n        self.port.write(NAK)"),
    ("late-answer", "a block within QVZ", "clean", VERDICT, "time.sleep(2.3); " + VERDICT),
    ("gap", "middle of its block", "clean", WRITE,
     "self.port.write(self.encode(data)[:2]); time.sleep(0.4); "
     "self.port.write(self.encode(data)[2:])"),
    ("late-repeat", "BWZ is 4 s", "nak-block-first",
     RETRY, "                return True\n            time.sleep(4.2)\n"
     "        self.port.write(NAK)"),
    ("bad-block-accepted", "wrong BCC", "wrong-bcc-first", " and bcc == self.bcc(block)", ""),
    ("good-block-refused", "without waiting ZVZ", "pauses-first", "float = 0.22", "float = 0.06"),
    ("no-repeat", "did not repeat the block", "nak-block-first", "range(self.tries)", "range(1)"),
    ("no-repeat", "did not repeat STX", "silent-stx-last", "tries_left -= 1", "tries_left = 0"),
    ("not-3964", "text", "clean", "self.port.write(STX)", "self.port.write(b'READ 1')"),
    ("near-limit", "answered a block after", "clean", VERDICT, "time.sleep(1.5); " + VERDICT),
    ("no-nak", "noise", "noise-first", "elif byte != NAK:", "elif False:"),
    ("extra-nak", "several", "noise-first",
     "pass\n            self.port.write(NAK)", "pass\n            self.port.write(NAK * 2)"),
    ("tries", "3 tries instead of 6", "cable-out-first", "tries: int = 6", "tries: int = 3"),
    ("duplicate", "twice", "app-dle-lost-first", "return answer[2:]",
     "return answer[2:]\n        if 'answer' in dir(): sys.exit('out of step')"),
    ("port-settings", "IXON", "clean", "PARITY_EVEN", "PARITY_EVEN, xonxoff=True"),
    ("hang", "neither repeated the block", "silent-block-first",
     "self.read(self.qvz) == DLE", "self.read(None) == DLE"),
    ("hang", "neither exits nor goes on", "stop-first", "TIME = 6.0", "TIME = 9999"),
    ("crash", "signal 6", "cable-out-first", NOT_TAKEN, "__import__('os').abort()"),
    ("gave-up", "come in one read", "dle-with-stx-first",
     "self.read(self.qvz) == DLE:", "self.read(self.qvz) == DLE and not self.port.in_waiting:",
     RETRY, "                return True\n            sys.exit(3)\n        self.port.write(NAK)"),
    ("false-success", "never accepted", "cable-out-first", NOT_TAKEN, "sys.exit()"),
    ("false-success", "never came", "stop-first", NO_ANSWER, "sys.exit()"),
]
WARNINGS = {"near-limit", "no-nak", "extra-nak", "tries", "duplicate"}

# Both have something to send from the start.
CROSSING = PLC + """steps:
  - plc.send: {text: alarm}
  - plc.receive: {text: hello}
  - plc.sent: ok
"""
GREETER = ["load_recipe(Station(",
           "(lambda s: s.send(b'hello') and (s.inbox or s.listen()))(Station("]

POLLED = f"plc:\n  db1: '{RKT}'\n  echo: true\n"
POLLER = ["load_recipe(Station(",
          "(lambda s: [(ask(s, n.to_bytes(2)), time.sleep(0.2)) for n in range(9999)])(Station("]
FOR_EVER = ["TIME = 6.0", "TIME = 9999"]
GREETED = ["load_recipe(Station(", "(lambda s: (s.listen(), load_recipe(s)))(Station("]
# It expects no answer, and takes the heartbeats in between.
REPORTER = ["load_recipe(Station(",
            "(lambda s: [(s.send(b'W') or sys.exit(1), n < 2 and s.listen()) for n in range(3)])"
            "(Station("]
STUCK = ["return answer[2:]", "return answer[2:]\n        if 'answer' in dir():\n"
         "            while True: station.listen()"]
PAUSING = [NO_ANSWER, "time.sleep(20)"]
HEARTBEAT = "  rules:\n    - {every: 700ms, send: {text: alive}}\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stress")
    (folder / "crossing.yaml").write_text(CROSSING)
    (folder / "polled.yaml").write_text(POLLED)
    recipe = (ROOT / RECIPE).read_text()
    (folder / "greeting.yaml").write_text(recipe.replace("steps:", "steps:\n  - plc.send: '01'"))
    (folder / "heartbeat.yaml").write_text(recipe.replace("  rules:\n", HEARTBEAT))
    (folder / "reports.yaml").write_text(
        f"plc:\n  db1: '{RKT}'\n{HEARTBEAT}    - {{on: {{text: W}}, write: {{MB10: 1}}}}\n")
    (folder / "plc.db1").write_text(RKT)
    (folder / "recipe.yaml").write_text(
        re.sub("db1: .*", "db1_file: plc.db1", (ROOT / RECIPE).read_text()))
    (folder / "saved").mkdir()
    (folder / "saved/nak-block-first.yaml").write_text("mine")
    return folder


@pytest.fixture(scope="module")
def runs(folder):
    """Many at once, since they mostly wait."""
    lock = f"__import__('socket').create_server('\\0{folder}', family=1)"
    commands = {
        "sound": [RECIPE, "--junit", folder / "junit.xml", "--", *APP],
        "crossing": [folder / "crossing.yaml", "-k", "conflict", "--", *APP, *GREETER],
        "stubborn": [folder / "crossing.yaml", "-k", "conflict", "--", *APP, *GREETER,
                     "high_priority: bool = False", "high_priority: bool = True"],
        "poller": [folder / "polled.yaml", "--for", "1s", "-k", "middle", "--", *APP, *POLLER],
        "tired poller": [folder / "polled.yaml", "--for", "1s", "-k", "nak-stx-first", "--", *APP,
                         *POLLER, "tries_left -= 1", "tries_left -= 1; time.sleep = lambda _: "
                         "__import__('signal').pause()"],
        "greeted": [folder / "greeting.yaml", "-k", "stop-middle", "--", *APP, *GREETED, *FOR_EVER],
        "heartbeat": [folder / "heartbeat.yaml", "-k", "stop-middle", "--", *APP, *FOR_EVER],
        "stuck": [folder / "polled.yaml", "-k", "app-dle-lost-first", "--", *APP, *POLLER,
                  "9999", "3", *STUCK],
        "reporter": [folder / "reports.yaml", "-k", "stop", "--", *APP, *REPORTER],
        "quitter": [folder / "polled.yaml", "--for", "1s", "-k", "wrong-bcc-first", "--", *APP,
                    *POLLER, VERDICT, VERDICT + "; data is None and sys.exit()"],
        "slow poller": [folder / "polled.yaml", "--for", "1s", "--timeout", "30s",
                        "-k", "power-cycle-middle", "--", *APP, *POLLER, *PAUSING],
        "locked": [RECIPE, "-k", "nak-stx", "--", *APP, "RECIPE = ", f"LOCK = {lock}\nRECIPE = "],
        "saved": [folder / "recipe.yaml", "-k", "nak-block-first", "--save", folder / "saved", "--",
                  *APP, "range(self.tries)", "range(1)"],
        "meter": ["scenarios/python/read_meter.yaml", "--",
                  "scenarios/python/read_meter.py", "{port}", "18"],
        "controller": ["scenarios/python/poll_l1.yaml", "-k", "first", "--",
                       "scenarios/python/poll_l1.py", "{port}", "1", "2", "3"],
    }
    for number, (_, _, case, *changes) in enumerate(BUGS):
        commands[number] = [RECIPE, "--case", case, "--", *APP, *changes]
    with ThreadPoolExecutor(10) as pool:
        return dict(zip(commands, pool.map(lambda c: si2emu("stress", *c, timeout=400),
                                           commands.values())))


def errors_in(run):
    return set(re.findall(r"^error ([\w-]+):", run.stdout, re.M))


@pytest.mark.parametrize("name", ["sound", "crossing", "poller", "meter", "controller", "reporter",
                                  "slow poller"])
def test_a_sound_application_passes_without_a_finding(runs, name):
    assert runs[name].returncode == 0, runs[name].stdout + runs[name].stderr
    assert not re.search("^(error|warning) ", runs[name].stdout, re.M), runs[name].stdout


def test_a_hardship_that_was_not_asked_for_is_not_listed(runs):
    assert "PASS  nak-stx-first" in runs["locked"].stdout
    assert "not applied" not in runs["locked"].stdout


def test_each_hardship_is_applied_or_listed(runs, folder):
    report = runs["sound"].stdout
    assert "not applied: conflict: the PLC never has something unasked" in report
    assert report.endswith("\n75 passed, 0 failed\n"), report
    assert ElementTree.parse(folder / "junit.xml").getroot().get("tests") == "75"


@pytest.mark.parametrize("number", range(len(BUGS)), ids=[f"{b[0]} {b[2]}" for b in BUGS])
def test_a_planted_bug_gets_its_rule(runs, number):
    rule, words, *_ = BUGS[number]
    run = runs[number]
    assert re.search(f"^(error|warning) {rule}: .*{words}", run.stdout, re.M), run.stdout
    assert errors_in(run) == {rule} - WARNINGS, run.stdout
    assert run.returncode == (0 if rule in WARNINGS else 1)
    assert "on the plant: " in run.stdout and "repeat: si2emu stress " in run.stdout


def test_a_conflict_shows_the_wrong_priority(runs):
    assert "conflict" in errors_in(runs["stubborn"]), runs["stubborn"].stdout


@pytest.mark.parametrize("name", ["tired poller", "quitter"])
def test_an_app_that_never_exits_must_go_on_talking(runs, name):
    assert errors_in(runs[name]) == {"gave-up"}, runs[name].stdout


@pytest.mark.parametrize("name", ["greeted", "heartbeat", "stuck"])
def test_an_app_hangs_even_if_it_takes_the_plcs_telegrams(runs, name):
    assert errors_in(runs[name]) == {"hang"}, runs[name].stdout


def test_an_app_with_a_lock_is_run_one_at_a_time(runs):
    assert runs["locked"].returncode == 0 and "one at a time" in runs["locked"].stdout


def test_a_saved_case_fails_until_the_bug_is_mended(runs, folder):
    assert runs["saved"].returncode == 1
    assert (folder / "saved/nak-block-first.yaml").read_text() == "mine"
    saved = folder / "saved/nak-block-first-2.yaml"
    faulty = si2emu("run", saved, "--", *APP, "range(self.tries)", "range(1)")
    assert faulty.returncode == 1 and errors_in(faulty) == {"no-repeat"}
    assert si2emu("run", saved, "--", *APP).returncode == 0


def test_a_hardship_that_never_comes_is_no_pass(scenario):
    text = (ROOT / RECIPE).read_text() + "hardship: {kind: nak-stx, telegram: 99}"
    run = si2emu("run", scenario(text), "--", *APP)
    assert run.returncode == 1 and "found no place" in run.stdout


@pytest.mark.parametrize("status, errors", [(0, {"false-success"}), (1, set())])
def test_a_programmer_must_not_hide_that_the_end_of_its_job_never_came(scenario, status, errors):
    app = python(f"""port = serial.Serial(sys.argv[1], parity='E', timeout=1)
for sent, size in ('02', 2), ('04', 1), ('1006', 3), ('1006620862091004', 3), ('1006', 9), \\
                  ('1006', 1), ('1006', 3), ('1006', 0):
    port.write(bytes.fromhex(sent))
    if len(port.read(size)) < size: sys.exit({status})""")
    run = si2emu("stress", scenario("plc: {}"), "--case", "cable-out-last", "--", *app)
    assert (errors_in(run), run.returncode) == (errors, len(errors)), run.stdout


def test_a_silent_app_is_no_pass(scenario):
    app = python("port = serial.Serial(sys.argv[1])\nsignal.pause()")
    run = si2emu("stress", scenario(POLLED), "--for", "200ms", "--", *app)
    assert run.returncode == 1 and "nothing was tested" in run.stdout


def test_a_case_that_does_not_exist_is_bad_usage():
    assert si2emu("stress", RECIPE, "--case", "absent", "--", *APP).returncode == 2
