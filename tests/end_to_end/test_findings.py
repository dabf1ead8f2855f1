"""Where findings show, and when they fail a run."""

import pytest
from support import DLE, NAK, PLC, STX, exchange, python, si2emu

WRONG_BCC = PLC + """steps:
  - wire.send: STX
  - wire.expect: DLE
  - wire.send: 41 DLE ETX 50
  - wire.expect: NAK
"""
ASCII = "plc: {db1: 'DB1 ASC: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB1 KBE MB2 MOD 4 ; END'}\n"


def test_an_error_finding_is_shown_and_fails_only_under_strict(scenario):
    for options, status in ([], 0), (["--strict"], 1):
        run = si2emu("run", scenario(WRONG_BCC), *options)
        assert run.returncode == status
        assert "wrong-bcc: the PC sent the BCC 50 instead of 52: STX is included" in run.stdout


def test_a_db1_warning_fails_under_strict(scenario):
    text = PLC.replace("KBE MB101", "KBE MB100") + "steps: [check: {mode: RUN}]"
    assert si2emu("run", scenario(text)).returncode == 0
    assert si2emu("run", scenario(text), "--strict").returncode == 1


def test_an_injected_fault_is_no_finding(scenario):
    text = PLC + ("steps: [fault: {kind: wrong-bcc, from: pc}, fault: {kind: corrupt, from: pc, "
                  "after: 7}, pc.send: '41', plc.receive: '41', pc.sent: ok]")
    run = si2emu("run", scenario(text), "--strict")
    assert run.returncode == 0 and "error" not in run.stdout, run.stdout


@pytest.mark.parametrize("setup, steps, rule", [
    (ASCII, "wire.send: '41', wait: 1s", "gap"),
    (ASCII, "wire.send: C4 CR", "eighth-bit"),
    (ASCII, "wire.inject: '13', wait: 1s, wire.send: 41 CR", "xoff-ignored"),
    ("", "wire.send: STX, wait: 9ms, wire.send: '04', wait: 9ms, wire.send: DLE ACK, wait: 9ms, "
         "wire.send: DLE ACK 62 DLE 62 11 DLE EOT", "dle-not-doubled"),
    ("device: panel-meter\n", "wire.send: {text: 'L0a:?*'}", "bad-request"),
    ("device: panel-meter\n", "wire.send: {text: L01}, wait: 130ms, wire.send: {text: ':?*'}",
     "gap"),
    ("partner: l1-controller\nplc: {db1: 'DB1 SL1: SLN 1 KBS MB1 KBE MB2 ; END'}\n",
     "wire.send: [{text: 'KC?'}, ETX]", "no-handshake")])
def test_the_other_protocols_have_rules_too(scenario, setup, steps, rule):
    run = si2emu("run", scenario(f"{setup}steps: [{steps}, counters: {{timeouts: '<= 9'}}]"))
    assert f" {rule}: the PC " in run.stdout, run.stdout + run.stderr


def test_serve_shows_findings_in_the_trace_the_state_and_the_console(serve):
    plc = serve("--fast", "--strict")
    with plc.open() as line:
        exchange(line, STX, DLE)
        exchange(line, b"A\x10\x03\x50", NAK)
        plc.wait_for('"finding":"wrong-bcc"')
    [finding] = [one for one in plc.get("/v1/state")["findings"] if one["rule"] == "wrong-bcc"]
    assert (finding["severity"], finding["by"], finding["count"]) == ("error", "pc", 1)
    assert "on the plant: " in si2emu("console", plc.control, input="findings\n").stdout
    plc.expected_status = 1


def test_a_run_of_stray_bytes_is_one_line(scenario):
    app = python("port = serial.Serial(sys.argv[1])\nport.write(b'x' * 40)\nport.read()")
    run = si2emu("run", scenario(PLC + "steps: [plc.receive: '41']"), "--", *app)
    assert "40 stray characters" in run.stdout and "what looks like text" in run.stdout
