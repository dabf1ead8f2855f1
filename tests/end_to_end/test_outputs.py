"""No output destroys a file, and none is lost in silence."""

import subprocess

import pytest
from support import PATIENCE, PLC, RKT, ROOT, SI2EMU, echo_ok, si2emu, wait_until

PASSING = "steps:\n- check: {MB0: 0}\n"
FILES = {"a.yaml": PASSING, "b.yaml": PASSING, "plain.txt": PASSING, "db1.txt": RKT,
         "uses.yaml": "vars: {name: db1}\nplc: {db1_file: $name.txt}\n" + PASSING,
         "PLANT@ST.S5D": "x", "old.log": "yesterday", "app.py": ""}


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize("command, words", [
    ("run --junit a.yaml b.yaml", "looks like a scenario"),
    ("serve --trace a.yaml", "looks like a scenario"),
    ("serve --paper PLANT@ST.S5D", "looks like a scenario"),
    ("conform 3964r --pcap link.log -- true", "looks like a scenario"),
    ("run a.yaml --trace new/../b.yaml", "looks like a scenario"),
    ("run plain.txt --trace ./plain.txt", "is an input"),
    ("run uses.yaml --junit db1.txt", "is an input"),
    ("run a.yaml --junit app.py -- python3 app.py", "is an input"),
    ("run uses.yaml a.yaml --shard 2/2 --junit db1.txt", "is an input"),
    ("run a.yaml --junit app.py -- true --script=app.py", "is an input"),
    ("serve --db1 db1.txt --pcap db1.txt", "is an input"),
    ("run a.yaml --trace new.log --pcap ./new.log", "the file of --trace"),
    ("serve --trace old.log --paper old.log", "the file of --trace"),
    ("serve --trace old.log --pcap new.log --port serial:absent", "cannot open"),
    ("serve --paper old.log --control 0.0.0.0:0", "needs a token"),
    ("run a.yaml --junit old.log --trace a.yaml/x", "cannot write"),
    ("run a.yaml --junit old.log --filter absent", "nothing matches"),
    ("run absent.yaml --trace old.log", "cannot read"),
    ("run a.yaml --pcap old.log -- ./absent", "could not be started"),
])
def test_a_command_that_is_refused_leaves_all_files_as_they_were(tmp_path, command, words):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "link.log").symlink_to("a.yaml")
    before = contents(tmp_path)
    run = si2emu(*command.split(), cwd=tmp_path)
    assert run.returncode == 2 and words in run.stderr, run.stderr
    assert contents(tmp_path) == before


def test_an_app_on_the_path_is_an_input(scenario, tmp_path):
    app = scenario("#!/bin/sh\n", "app")
    run = si2emu("run", scenario(PASSING), "--junit", app, "--", "app", env={"PATH": str(tmp_path)})
    assert run.returncode == 2 and app.read_text() == "#!/bin/sh\n"


def test_an_older_output_is_replaced_whole(scenario, tmp_path):
    (tmp_path / "out").write_text("old" * 9000)
    assert si2emu("run", scenario(PASSING), "--junit", tmp_path / "out").returncode == 0
    assert (tmp_path / "out").read_text().endswith("</testsuites>\n")
    assert "error " not in (tmp_path / "out").read_text()


def test_outputs_may_share_a_device(scenario):
    run = si2emu("run", scenario(PASSING), "--junit", "/dev/stdout", "--trace", "/dev/stdout")
    assert run.returncode == 0 and run.stdout.count("<testcase") == 1 and '"RUN"' in run.stdout


@pytest.mark.parametrize("command", ["init", "--version", "db1 scenarios/3964r/plc.db1",
                                     "run scenarios/3964r/send.yaml", "conform 3964r --list",
                                     "program scenarios/programs/tank.awl"])
@pytest.mark.parametrize("redirection", [">/dev/full", ">&-"])
def test_a_failed_write_to_standard_output_is_an_error(command, redirection):
    run = subprocess.run(f"'{SI2EMU}' {command} {redirection}", shell=True, text=True,
                         stderr=subprocess.PIPE, cwd=ROOT)
    assert run.returncode == 2 and run.stderr.count("cannot write to standard output") == 1


def test_a_failed_write_of_the_console_is_an_error(serve):
    with open("/dev/full", "w") as full:
        run = subprocess.run([SI2EMU, "console", serve().control], input=b"status", stdout=full)
    assert run.returncode == 2


def test_the_files_of_serve_grow_while_it_runs(serve, tmp_path):
    plc = serve("--trace", tmp_path / "trace", "--pcap", tmp_path / "pcap")
    with plc.open() as line:
        echo_ok(line)
    wait_until(lambda: "KBS: ok" in (tmp_path / "trace").read_text())
    wait_until(lambda: (tmp_path / "pcap").read_bytes().count(b"OK\x10\x03\x17") == 2)


@pytest.mark.parametrize("option", ["--trace", "--pcap", "--paper"])
def test_a_full_disk_is_told_while_serving(scenario, option):
    path = scenario("partner: printer\nplc: {db1: 'DB1 ASC: PAR DB2DW0 SF MB10 KBS MB1 ; END'}\n"
                    "steps: [plc.send: '41']")
    with subprocess.Popen([SI2EMU, "serve", path, option, "/dev/full"], text=True,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as plc:
        first_line = plc.stderr.readline()
        plc.terminate()
        assert "cannot write /dev/full: No space" in first_line
        assert plc.wait(PATIENCE) == 2


@pytest.mark.parametrize("option", ["--junit", "--trace"])
def test_a_full_disk_fails_a_run(scenario, option):
    assert si2emu("run", scenario(PLC + PASSING), option, "/dev/full").returncode == 2


def test_a_report_that_is_lost_outranks_the_failure_in_it(scenario):
    with open("/dev/full", "w") as full:
        run = subprocess.run([SI2EMU, "run", scenario("steps: [check: {MB0: 1}]")], stdout=full)
    assert run.returncode == 2
