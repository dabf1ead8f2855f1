import pytest
from support import ROOT, si2emu

PROGRAMS = ROOT / "scenarios/programs"


def test_a_listing_assembles_back_through_the_other_language(tmp_path):
    german = si2emu("program", PROGRAMS / "tank.awl").stdout
    (tmp_path / "english.awl").write_text(
        si2emu("program", PROGRAMS / "tank.awl", "--print-in", "english").stdout
    )
    assert ":JC FB 1" in (tmp_path / "english.awl").read_text()
    assert si2emu("program", tmp_path / "english.awl", "--print-in", "german").stdout == german


def test_a_mistake_is_bad_input(tmp_path):
    (tmp_path / "OB1.AWL").write_text(":U M 1.0\n:L MW 300\n:BE\n")
    result = si2emu("program", tmp_path / "OB1.AWL")
    assert result.returncode == 2
    assert "OB1.AWL:2:1: error: this operand is malformed or out of range" in result.stderr


def test_a_report_names_the_statement_that_stopped_the_plc(scenario):
    result = si2emu(
        "run",
        scenario(
            f"""
plc: {{program: {PROGRAMS}/cycle.awl, memory: {{M0.2: 1}}}}
steps: [wait: 1s, check: {{mode: RUN}}]
"""
        ),
    )
    assert result.returncode == 1
    assert "FB1 at 000C (L DW 3): DB77 does not exist (TRAF)" in result.stdout


def test_serve_runs_a_program_and_shows_why_it_stopped(serve):
    server = serve("--program", PROGRAMS / "cycle.awl", "--cycle", "1ms")
    server.steps({"until": {"MB13": 1}}, {"write": {"M0.2": 1}}, {"until": {"mode": "STOP"}})
    assert "DB77 does not exist" in server.http("GET", "/v1/state")[1]


def run_program(tmp_path, awl, rest="steps: [wait: 50ms, check: {mode: run}]", *options):
    (tmp_path / "plant.awl").write_text(awl)
    (tmp_path / "test.yaml").write_text("plc:\n  program: plant.awl\n" + rest)
    run = si2emu("run", "test.yaml", *options, cwd=tmp_path)
    return run.returncode, run.stdout + run.stderr


@pytest.mark.parametrize("levels, warns", [(16, False), (17, True)])
def test_more_than_16_levels_of_nesting_get_a_warning(tmp_path, levels, warns):
    awl = "OB 1\n" + "".join(f":SPA PB {n}\n:BE\nPB {n}\n" for n in range(1, levels + 1)) + ":BE\n"
    status, output = run_program(tmp_path, awl)
    assert status == 0 and ("more than 16 levels" in output) == warns, output


@pytest.mark.parametrize("statement, db1, words", [
    ("A DB 9", "", "OB1 opens DB9, which does not exist"),
    ("L EW 42", "OBA: AI 1 ;", "write OBA: AI 2"),
    ("T PW 64", "", "does not reach an analog module"),
    ("NOP 0", "SL1: SLN 1 PGN 3 ;", "leaves PGN out"),
    ("NOP 0", "CLP: CLK EW0 ;", "cover onboard inputs"),
    ("NOP 0", "SDP: NT 64 ;", "leaves NT out"),
    ("NOP 0", "SDP: PBUS J ;", "leaves PBUS out"),
    ("NOP 0", "OBC: CAP 5 CCP 5 ;", "set up twice"),
])
def test_what_would_not_work_as_meant_gets_a_warning(tmp_path, statement, db1, words):
    status, output = run_program(tmp_path, f"OB 1\n:{statement}\n:U M 0.0\n:BE\n",
                                 f"  db1: 'DB1 {db1} END'\nsteps: [check: {{mode: run}}]")
    assert status == 0 and words in output, output


@pytest.mark.parametrize("rest, status, words", [
    ("rules: [{when: {M1.0: 0}, write: {M1.0: 1}}, {when: {M1.0: 1}, write: {M1.0: 0}}]", 1,
     "without end"),
    ("rules: [{when: {M1.0: 0}, write: {DB9.DW0: 1}}]", 1, "DB9 does not exist"),
    ("rules: [{when: {M1.0: 0}}]", 2, "does nothing"),
    ("clock: 1997-02-29 00:00:00", 2, "no such day"),
    ("clock: tomorrow", 2, "not a date"),
])
def test_a_plant_that_cannot_work_is_reported(tmp_path, rest, status, words):
    result = run_program(tmp_path, "OB 1\n:BE\n", f"  {rest}\nsteps: [check: {{mode: run}}]")
    assert result[0] == status and words in result[1], result[1]


def test_the_other_blocks_get_their_inputs_and_cycles_without_ob1(tmp_path):
    status, output = run_program(
        tmp_path, "OB 34\n:U E 32.0\n:= A 32.0\n:BE\n",
        "steps: [write: {E32.0: 1}, switch: power-cycle, battery: bad, until: {A32.0: 1}]")
    assert status == 0, output


def test_the_statement_that_stops_the_plc_has_been_reached(tmp_path):
    _, output = run_program(tmp_path, "OB 1\n:STS\n:U M 0.0\n:BE\n", "steps: [until: {mode: stop}]",
                            "--coverage", "out.info")
    assert "1 of 3 STEP 5 statements" in output and "lines 3-4" in output, output
