"""Status, cross reference, watches and coverage. The values are calculated by hand."""

import pytest
from support import DLE, STX, exchange, si2emu

AWL = """OB 1
     :A DB 5
     :SPA PB 20
     :U M 9.0
     :SPB FB 1
     :BE
PB 20
     :U E 32.0
     :UN -Door open
     := A 32.0
     :L KF +300
     :L MB 7
     :+F
     :T DW 1
     :BE
FB 1
NAME :FAULT
     :L KH 00FF
     :T AB 32
     :L DW 9
     :BE
DB 5
   1: KH = 0000;
"""
SYMBOLS = "\tE 32.1\tDoor open\tthe guard\r\n\tA 32.0\tMotor\t\r\n"


@pytest.fixture
def files(tmp_path):
    (tmp_path / "plant.awl").write_text(AWL)
    (tmp_path / "plant.seq").write_text(SYMBOLS)
    return tmp_path / "plant.awl", tmp_path / "plant.seq"


@pytest.fixture
def plc(serve, files):
    return serve("--program", files[0], "--program", files[1], "--si1", "pty")


def command(plc, line):
    return si2emu("console", plc.control, input=line).stdout


def words(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_status_shows_each_statement_with_its_values(plc):
    rows = words(command(plc, "write EB32 3 MB7 5\nscan 2\nstatus PB20\nstatus FB1\nstatus"))
    assert "0001 :UN E 32.1 0 1 0131 012C -Door open the guard" in rows
    assert "0005 :L MB 7 0 0005 0005 012C" in rows
    assert "0007 :T DW 1 0 0131 0131 012C" in rows
    assert "FB1: it has not run while it was watched" in rows and "0007 :T AB 32 -" in rows
    assert "mode RUN" in rows and any(row.startswith("held") for row in rows)


def test_the_cross_reference_has_wider_operands_and_the_writers_first(plc):
    assert words(command(plc, "xref Motor")) == [
        "AB32", "FB1 at 0007 writes T AB 32", "A32.0 -Motor", "PB20 at 0002 writes = A 32.0"]
    assert [use["text"] for use in plc.get("/v1/xref?operand=DB5.DR1")["uses"]] == ["T DW 1"]
    assert "no statement" in command(plc, "xref M9.1")
    assert "no statement" in command(plc, "xref PY 32")
    assert "Door open: 0" in command(plc, 'read "Door open"')
    assert "is no operand" in command(plc, "xref Motr")


def test_a_watch_names_the_statement_that_wrote_the_value(plc):
    command(plc, "watch Motor\nwrite E32.0 1")
    assert "A32.0 (-Motor) is now 1, written by PB20 at 0002 (= A 32.0)" in plc.wait_for("watch:")
    assert "A32.0 (-Motor)" in command(plc, "io")
    command(plc, "stop\nwrite A32.0 0")
    assert plc.wait_for("watch:").endswith('is now 0"}')


def test_a_stop_names_the_callers_the_accumulators_and_the_open_block(plc):
    assert plc.steps({"write": {"M9.0": 1}}, {"until": {"mode": "stop"}})["ok"]
    assert plc.get("/v1/state")["stop_details"] == (
        "called from OB1 at 0003; ACCU1 00FFH, ACCU2 012CH, RLO 1; DB5 is open")


def test_a_programmer_gets_the_status_of_a_block(plc):
    ack, end = DLE + b"\x06", DLE + b"\x03"
    plc.port = plc.ready["si1"]
    with plc.open() as line:
        exchange(line, STX, ack)
        exchange(line, b"\x15", STX)
        exchange(line, ack, b"\x16" + end)
        # PB20 from its third word on: an output, and two statements with accumulators.
        exchange(line, ack + bytes.fromhex("0004 0100 0414 103163A0 1036 1036 1004"), ack + STX)
        exchange(line, ack, DLE + DLE + end)
        line.write(ack)
        assert plc.steps({"write": {"E32.0": 1, "MB7": 5}}, {"scan": 2})["ok"]
        exchange(line, STX, ack)
        exchange(line, b"\x80" + end, ack + STX)
        line.write(ack)
        reply = line.read_until(end).replace(DLE + DLE, DLE)
    start = plc.get("/v1/state?block=PB20")["status"]["address"]
    assert reply == bytes.fromhex(
        f"00FF00 {start + 4:04X}0201 {start + 6:04X}0200012C0131 {start + 10:04X}02000005012C 1003")


def test_coverage_adds_the_scenarios_up(files, tmp_path):
    for name, wait in ("a", "15ms"), ("b", "5ms"):
        (tmp_path / f"{name}.yaml").write_text(
            f"plc: {{program: [plant.awl, plant.seq]}}\nsteps: [wait: {wait}, check: {{A32.0: 0}}]")
    run = si2emu("run", ".", "--coverage", "out.info", cwd=tmp_path)
    assert run.returncode == 0 and "13 of 17 STEP 5 statements" in run.stdout, run.stdout
    assert "FB1 in plant.awl: all of it" in run.stdout
    lcov = (tmp_path / "out.info").read_text().splitlines()
    assert {f"SF:{files[0]}", "DA:8,3", "DA:18,0", "FNDA:0,FB1", "LF:17", "LH:13"} <= set(lcov)
    assert si2emu("run", ".", "--coverage", "plant.awl", cwd=tmp_path).returncode == 2
    assert files[0].read_text() == AWL


def test_coverage_without_a_program_is_refused(tmp_path):
    run = si2emu("run", "scenarios/rules", "--coverage", tmp_path / "out.info")
    assert run.returncode == 2 and "nothing to count" in run.stderr
