"""Records and patterns in steps and rules, and wherever a telegram is shown."""

import json
import re
import sys

import pytest
from support import PLC, ROOT, si2emu

RECORDS = """records:
  weighing: {kind: {text: WG}, number: KF, gross: KG, day: BCD6, batch: KC8}
  receipt: {kind: {text: OK}, number: KF}
"""
BASE = RECORDS + PLC
ASCII = RECORDS + f"plc: {{db1_file: {ROOT}/scenarios/ascii/terminal.db1}}\n"
SEND = "pc.send: {weighing: {number: 7, gross: 1250.5, day: 961224, batch: A-17}}"
FIELDS = {"number": 7, "gross": 1250.5, "day": 961224, "batch": "A-17"}
SHOWN = 'weighing {number: 7, gross: 1250.5, day: 961224, batch: "A-17"}'


def steps(*lines):
    return "steps:\n" + "".join(f"  - {line}\n" for line in lines)


@pytest.mark.parametrize("text", [
    BASE + steps("plc.send: {weighing: {}}",
                 "pc.receive: [{text: WG}, {repeat: 9, of: '00'}, {repeat: 8, of: '20'}]"),
    BASE + steps(SEND, "plc.receive: ['57 ?? 00 07', ..., {text: '7    '}]",
                 "plc.send: [{request: batch}, {request: 1, length: 1}, {memory: DB204.DW2}]",
                 "pc.receive: [{text: 'A-17    G'}, 00 07]"),
    BASE + steps("pc.send: [AA BB, {receipt: {number: 12}}]", "plc.receive: [..., {receipt: {}}]",
                 "plc.send: [{BCD4: {request: number}}, {KG: {request: number}}]",
                 "pc.receive: 00 12 04 60 00 00"),
    BASE + steps("pc.send: {counting: 12}", "plc.receive: {repeat: 6, of: ['??', {max: 11}]}",
                 "plc.send: {request: AH}", "pc.receive: 0A 0B"),
    BASE + steps("write: {MW10: {receipt: {number: -1}}, MB20: 5}",
                 "check: {MW12: 0xFFFF, MB20: {min: 5}, MB10: ['?? 4B', {KF: {max: 0}}]}"),
    BASE + steps("plc.send: {receipt: {number: 1}}", "wire.expect: STX", "wire.send: DLE",
                 "wire.expect: [{receipt: {}}, ..., ETX, '??']", "wire.send: DLE", "plc.sent: ok"),
    ASCII + steps('plc.send: {text: "12:30 a\\r"}', 'plc.send: {text: "12:31 b\\r"}',
                  'pc.receive: [..., {text: "a\\r"}]', "pc.receive: ['31 ?? ??', {digits2: 31}]",
                  "pc.receive: any"),
    BASE + "partner: {device: cp040, protocol: 3964r, parity: even}\n" + steps(
        "plc.send: {receipt: {number: 3}}", "cp.receive: {receipt: {number: {max: 3}}}",
        "cp.send: {request: number}", "plc.receive: 00 03"),
    "device: c1510\n" + steps("{card.call: 02 03, answer: '04 03 ?? ??'}",
                              "check: {ram.D01: [04, ...,  '01'], module1.in0: {max: 3}}"),
    BASE + """  rules:
    - {on: '01', if: {MB0: 1}, reply: BB}
    - {on: '01', add: {MB0: -255, MW2: -1}, reply: {memory: MW2}}
    - {on: '02', replies: [A1, none, [A2, A3]]}
    - {when: {MB0: 1}, if: {MB9: 0}, add: {MB5: 2}}
    - {when: {MB0: 1}, if: {MB9: 1}, add: {MB5: 10}}
""" + steps("pc.send: '01'", "pc.receive: FF FF", "pc.send: '01'", "pc.receive: BB",
            "{repeat: 4, steps: [pc.send: '02']}", "pc.receive: A1", "pc.receive: A2 A3",
            "pc.receive: A2 A3", "check: {MB5: 2}")])
def test_what_fits_passes(scenario, text):
    run = si2emu("run", scenario(text))
    assert run.returncode == 0, run.stdout + run.stderr


@pytest.mark.parametrize("sent, expected, words", [
    (SEND, "{weighing: {gross: 1205.5}}", "gross is 1250.5, and 1205.5 was expected"),
    (SEND, "{weighing: {number: {min: 8}, batch: B}}",
     'number is 7, and at least 8 was expected.*also batch is "A-17", and "B" was'),
    (SEND, "{receipt: {number: 7}}", 'kind is 57 47 +"WG", and 4F 4B +"OK" was expected'),
    (SEND.replace("961224", "{hex: 96 1A 24}"), "{weighing: {day: {min: 0}}}",
     "day is {hex: 96 1A 24}, and at least 0 was expected"),
    ("pc.send: 4F 4B 00 07 00", "{receipt: {}}", "that is 5 bytes, and the pattern has 4"),
    (SEND, "'57 ?? 01 ...'", "at offset 2: expected 01, got 00")])
def test_a_failure_names_what_differs(scenario, sent, expected, words):
    run = si2emu("run", scenario(BASE + steps(sent, f"plc.receive: {expected}")))
    assert run.returncode == 1 and re.search(words, run.stdout, re.S), run.stdout + run.stderr


@pytest.mark.parametrize("text, words", [
    (BASE + steps("cable: unplug", "plc.send: '41'", "until: {MB100: {max: 127}}"), "ended with"),
    (BASE + steps("write: {MW10: -5}", "check: {MW10: {min: 100}}"), "the value is -5"),
    ("device: {kind: cp040, protocol: modbus-master}\n" +
     steps("cp.send: 05 03 00 00 00 01", "cp.receive: [{KF: {min: 100}}, ...]"), "no good answer"),
    (ASCII + steps('plc.send: {text: "T=1 BAD\\r"}', 'pc.receive: [54, ..., 4F 4B CR]'),
     "other data")])
def test_a_wildcard_or_a_range_hides_no_failure(scenario, text, words):
    run = si2emu("run", scenario(text))
    assert run.returncode == 1 and words in run.stdout, run.stdout + run.stderr


@pytest.mark.parametrize("step", ["plc.receive:", "check:\n     MB0:"])
def test_a_failure_points_at_its_field(scenario, step):
    written = SEND.replace("pc.send: ", "write: {MB0: ") + "}"
    text = BASE + steps(SEND, written, step + "\n      weighing:\n        gross: 1\n")
    run = si2emu("run", scenario(text))
    line = text.splitlines().index("        gross: 1") + 1
    assert run.returncode == 1 and f"test.yaml:{line}:16: " in run.stdout, run.stdout + run.stderr


@pytest.mark.parametrize("text, words", [
    (BASE + steps("plc.send: {weighing: {gros: 1}}"), "7:27: .*no field 'gros'.*mean 'gross'"),
    (BASE + steps("plc.send: {wieghing: {}}"), "7:16: .*mean 'weighing'"),
    (BASE + steps("plc.send: {receipt: {kind: AB}}"), "kind is constant"),
    (BASE + steps("plc.send: {receipt: {number: 40000}}"), "7:34: .*out of range"),
    (BASE + steps("plc.send: 01 ??"), "can only be expected"),
    (BASE + steps("plc.send: {request: nummer}"), "no field 'nummer'.*mean 'number'"),
    (BASE + steps("plc.receive: {receipt: {number: {min: 2, max: 1}}}"), "nothing can match"),
    (BASE + steps("check: {MB0: {receipt: {}}, MB9: ['??']}"), "tests nothing"),
    (BASE + "  rules: [{on: {receipt: {}}, reply: {request: gross}}]", "no field 'gross'"),
    (BASE + "  rules: [{every: 1s, send: {request: number}}]", "there is no request"),
    (BASE + "  rules: [{on: any, add: {M0.0: 1}}]", "not in a bit"),
    (BASE + "  blocks: {DB202: 20, DB203: 10, DB204: 10}\n" + steps("plc.send: {weighing: {}}"),
     "8:15: .*longer than the send mailbox: it needs 19 bytes, and there is room for 18"),
    (BASE + "  blocks: {DB202: 20, DB203: 99, DB204: 9}\n  rules: [on: {weighing: {}}]",
     "longer than the receive mailbox"),
    ("records: {a: {b: KGG}}", "1:18: .*unknown type 'KGG'.*mean 'KG'"),
    ("records: {text: {b: KG}}", "already means something"),
    ("records: absent.yaml", "1:10: .*absent.yaml")])
def test_bad_input_has_its_place_and_its_cause(scenario, text, words):
    run = si2emu("run", scenario(text))
    assert run.returncode == 2 and re.search(words, run.stderr, re.S), run.stdout + run.stderr


def test_the_trace_has_the_fields_of_records_from_a_file(scenario, tmp_path):
    (tmp_path / "list.yaml").write_bytes(RECORDS.replace("\n", "\r\n").encode("utf-16"))
    path = scenario("records: list.yaml\n" + PLC + steps(SEND, "plc.receive: any"))
    run = si2emu("run", path, "-v", "--trace", tmp_path / "trace")
    assert f"PLC <- PC  {SHOWN}" in run.stdout, run.stdout + run.stderr
    events = [json.loads(line) for line in (tmp_path / "trace").read_text().splitlines()]
    assert [(one["direction"], one["record"], one["fields"]) for one in events
            if "record" in one] == [("to_plc", "weighing", FIELDS)]


def test_decode_shows_the_first_record_that_fits(scenario):
    path = scenario("long: {a: KF, b: KF, c: byte}\nfirst: {a: BCD2, b: KY, c: KC1}\nlast: {a: DF}")
    log = "TX 02\nRX 10\nTX 1A 01 02 22 10 03 28\nRX 10\n"
    run = si2emu("decode", "-", "--records", path, "--json", input=log)
    telegram, = json.loads(run.stdout)["telegrams"]
    assert telegram["record"] == "first"
    assert telegram["fields"] == {"a": {"hex": "1A"}, "b": [1, 2], "c": '"'}


def test_the_api_and_the_console_speak_in_fields(serve, scenario, tmp_path):
    plc = serve(scenario(BASE))
    answer = plc.steps({"pc.send": {"weighing": FIELDS}}, {"plc.receive": "any"})
    assert answer["results"][1]["fields"] == FIELDS
    assert plc.get("/v1/state")["receive_mailbox"]["record"] == "weighing"
    typed = """send {receipt: {number: {request: number}}}
sent
pc.send 01 02 03
receive
mailboxes
save saved.yaml"""
    shown = si2emu("console", plc.control, input=typed, cwd=tmp_path).stdout
    for line in ('DB203 DW2 +00 07 +".." +number: 7', "DB204 DW0 +00 03 .* 3 bytes",
                 "DB204 DW1 +01 02 +\"..\"", "DB204 DW2 +03 07 .* the right byte is left over.*",
                 "DB204 DW10 +20 00 .* left over from an earlier telegram"):
        assert re.search(f"^ +{line}$", shown, re.M), shown
    assert "DB204 DW11" not in shown
    saved = (tmp_path / "saved.yaml").read_text()
    assert "1250.5" in saved and "gross: KG" in saved
    program = ("send(b'WG\\0\\7\\x0bN(\\0\\x96\\x12$A-17    '); assert receive() == b'OK\\0\\7'\n"
               "send(b'\\1\\2\\3')")
    run = si2emu("run", tmp_path / "saved.yaml", "--", sys.executable,
                 ROOT / "tests/end_to_end/small_app.py", "{port}", program)
    assert run.returncode == 0, run.stdout + run.stderr


def test_a_repeated_request_gets_an_answer_with_its_own_time_stamp(scenario):
    path = scenario(PLC + "records: {stamped: {program: KC1, time: digits10}}\n" + steps(
        "plc.receive: {stamped: {program: A}}", "plc.send: {request: time}", "plc.sent: ok"))
    program = """for _ in range(3):
    stamp = b'%d' % time.time()
    if answer := ask(b'A' + stamp, 2): answer == stamp or __import__('os').abort(); sys.exit()"""
    run = si2emu("stress", path, "-k", "power-cycle", "--", sys.executable,
                 ROOT / "tests/end_to_end/small_app.py", "{port}", program)
    assert run.returncode == 0, run.stdout + run.stderr
