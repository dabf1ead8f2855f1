import json
import subprocess
import sys

import pytest
from support import CLIENT, PATIENCE, RKT, si2emu

# "A", 10H, "B" from the PC, and "OK" from the PLC. The BCCs are worked out by hand.
EXCHANGE = [("pc", "02"), ("plc", "10"), ("pc", "41 10 10 42 10 03 10"), ("plc", "10"),
            ("plc", "02"), ("pc", "10"), ("plc", "4F 4B 10 03 17"), ("pc", "10")]
TELEGRAMS = [("pc", "41 10 42", True), ("plc", "4F 4B", True)]


@pytest.fixture
def decode(tmp_path):
    def run(log, *options):
        (tmp_path / "log").write_bytes(log.encode() if isinstance(log, str) else log)
        return decode_file(tmp_path / "log", *options)

    return run


def decode_file(path, *options):
    run = si2emu("decode", path, "--json", *options)
    assert run.returncode in (0, 1), run.stderr
    result = json.loads(run.stdout)
    assert run.returncode == any(f["severity"] == "error" for f in result["findings"])
    result["telegrams"] = [(t["from"], t["hex"], t["ok"]) for t in result["telegrams"]]
    result["findings"] = [(f["rule"], f["by"], f["line"]) for f in result["findings"]]
    return result


def spelled(template, pc="TX", plc="RX", spell=lambda text: text):
    return "".join(template.format(mark=pc if side == "pc" else plc, hex=spell(text), n=n) + "\n"
                   for n, (side, text) in enumerate(EXCHANGE))


LOGS = {
    "plain": spelled("{mark} {hex}"),
    "lower case": spelled("{mark}: {hex}").lower(),
    "arrows": spelled("12:00:0{n}.5 {mark} {hex}", "->", "<-"),
    "glued": spelled("{mark}{hex}", ">", "<", lambda text: text.replace(" ", "")),
    "csv": "time;dir;data\n" + spelled('2024-01-31 12:00:00,00{n};{mark};"{hex}"', "W", "R"),
    "a cell each": spelled("0.0{n},{mark},{hex}", "send", "recv", lambda t: t.replace(" ", ",")),
    "c": spelled("{mark} [7] {{0x{hex}}}", spell=lambda text: text.replace(" ", ", 0x")),
    "tags": spelled("\x1b[0;36m[15:49:57][D][uart:114]: {mark} {hex}\x1b[0m", ">>>", "<<<",
                    lambda text: text.replace(" ", ":")),
    "dashes": spelled("{mark} (7 bytes): {hex}  remark", spell=lambda text: text.replace(" ", "-")),
    "brackets": spelled("{mark} [{hex}]", spell=lambda text: text.replace(" ", "][")),
    "named": spelled("{mark} {hex}", "PC -> PLC", "PLC -> PC"),
    "a byte each": "".join(f"{'TX' if side == 'pc' else 'RX'} {byte}h\n"
                           for side, text in EXCHANGE for byte in text.split()),
    "words": spelled("{mark}: {hex}", "Sent", "Received"),
    "stations": spelled("{mark}: {hex}", "PC", "PLC"),
    "offsets": spelled("{mark} 0000: {hex}", "TxD", "RxD"),
    "a gap": spelled("{mark} {hex}", spell=lambda text: text.replace(" 10 03", "  10 03")),
    "short cells": spelled("0.0{n},{mark},{hex}",
                           spell=lambda text: ",".join(b.lstrip("0") for b in text.split())),
    "lengths": spelled("0.0{n},{mark},{hex}", spell=lambda text: f"{len(text.split())},{text}"),
    "lengths behind": spelled("{mark} {hex}", spell=lambda t: f"[{t}] {len(t.split())} bytes"),
    "prose": spelled("{mark} {hex}\nretry count -> 10"),
    "words and arrows": spelled("DEBUG link: {mark} {hex}", "sent", "<-"),
    "a word behind": spelled("{mark} frame: {hex}", "Sending", "Received"),
    "to and from": spelled("{mark} PLC: {hex}", "Sent to", "Received from"),
    "split blocks": spelled("{mark}: {hex}", "Sending command", "Received").replace(
        " 42 ", "\nSending command: 42 "),
    "a terminal's arrow": spelled("12:00:00.00{n} -> {mark} {hex}", ">>", "<<"),
    "threads": "".join(
        f'{7 + (side == "pc")} 12:00:00.00{n} {call}' for n, (side, text) in enumerate(EXCHANGE)
        for data in ["".join("\\x" + byte for byte in text.split())]
        for size in [len(text.split())]
        for call in ([f'write(3, "{data}", {size} <unfinished ...>\n', "<... write resumed>) = 1\n"]
                     if side == "pc" else
                     ["read(3,  <unfinished ...>\n", f'<... read resumed>"{data}", 9) = {size}\n',
                      "futex(0x10, FUTEX_WAKE, 1 <unfinished ...>\n"])),
    "utf-16": spelled("{mark} {hex}\r").encode("utf-16"),
    "cr": spelled("{mark} {hex}").replace("\n", "\r").encode("utf-8-sig"),
    "code page": ("Störung\n" + spelled("{mark} {hex}")).encode("cp850"),
}


@pytest.mark.parametrize("name", LOGS)
def test_any_spelling_gives_the_same_telegrams(decode, name):
    result = decode(LOGS[name])
    assert (result["protocol"], result["telegrams"], result["findings"]) == ("3964r", TELEGRAMS, [])


def test_swap_turns_the_marks_round(decode):
    assert decode(spelled("{mark} {hex}", "RX", "TX"), "--swap")["telegrams"] == TELEGRAMS


@pytest.mark.parametrize("log", [spelled("{hex}"), spelled("[12:00:01] {hex}"),
                                 " ".join(text for _, text in EXCHANGE),
                                 "41 10 10\n42 10 03 10\n4F4B100317", "02 41 10 10 42 10 03 10\n"
                                 "02 4F 4B 10 03 17"])
def test_blocks_are_found_without_marks(decode, log):
    result = decode(log)
    assert result["telegrams"] == [(None, text, True) for _, text, _ in TELEGRAMS]
    assert "no marks of direction" in result["notes"][0]


def test_a_whole_block_has_no_time_in_front(decode):
    result = decode("11:05:2E:10:03:29\n11:05:20:10:03:27\n11:05:21 10 03 26\n11:05:22:10:03:00\n")
    assert result["telegrams"] == [(None, "11 05 2E", True), (None, "11 05 20", True),
                                   (None, "11 05 21", True), (None, "11 05 22", False)]
    assert result["findings"] == [("wrong-bcc", None, 4)]


START = "0.00 TX 02\n0.01 RX 10\n"


@pytest.mark.parametrize("log, finding", [
    (START + "0.02 TX 41 10 03 50\n0.03 RX 15", ("wrong-bcc", "pc", 3)),
    (START + "0.02 TX 41 10 42 10 03 00\n0.03 RX 15", ("dle-not-doubled", "pc", 3)),
    (START + "0.02 TX 41\n0.50 TX 10 03 52", ("gap", "pc", 4)),
    (START + "0.02 TX 41 10 03 52\n2.50 RX 10", ("late-answer", "plc", 4)),
    (START + "0.02 TX 41 10 03 52\n0.03 RX 15", ("good-block-refused", "plc", 4)),
    ("RX 02\nRX 02\nTX 10\nRX 41 10 03 52\nTX 10", ("late-answer", "pc", 1)),
    ("1.000 RX 02\n3.001 RX 02\n5.002 RX 02\n7.003 RX 15", ("late-answer", "pc", 1)),
    ("00:59.000 TX 02\n01:02.000 RX 10", ("late-answer", "plc", 2)),
    (START + "0.02 TX 41 10 03\n0.25 RX 15", ("wrong-bcc", "pc", 3)),
    ("TX 02 41 10 03 52\nRX 10\nRX 10", ("no-handshake", "pc", 1)),
])
def test_a_finding_names_its_side_and_its_line(decode, log, finding):
    assert decode(log)["findings"][0] == finding


def test_a_line_that_cannot_be_read_is_not_held_against_anybody(decode):
    result = decode("TX 02\nRX 10\nTX 41 43 10 03 11 AC...\nRX 10\n" + LOGS["plain"])
    assert (result["findings"], result["passed_over"]) == ([], 1)
    assert "bytes may be missing: 1 line" in result["notes"][-1] and "line 3" in result["notes"][-1]


@pytest.mark.parametrize("heading", ["[12:00:00][D][uart]:", "uart"])
@pytest.mark.parametrize("before", [0, 1, 20])
def test_a_sentence_with_a_mark_hides_no_later_line(decode, heading, before):
    block = f"{heading} <<< 41:10:03:52\n"
    result = decode(before * block + "timeout, recv: 02\n" + block + block.replace("52", "00"))
    assert result["findings"][-1] == ("wrong-bcc", "plc", before + 3)
    assert len(result["telegrams"]) == before + 2


@pytest.mark.parametrize("marks",
                         [("TX", "RX"), (">>>", "<<<"), ("sent", "received"), ("->", "<-")])
@pytest.mark.parametrize("sentence", [
    "timeout, recv: 15", "telegrams sent: 12", "Setpoint -> 21", "image -> " + 32 * "AB ",
    "Sending telegram 12\rReceived telegram 12", "last reply received at 12:00:05",
    "[W][wifi:123]: lost bssid=A4:2B:B0:11:22:33"])
def test_a_sentence_neither_adds_a_finding_nor_hides_one(decode, marks, sentence):
    exchange = sentence + "\n" + spelled("INFO uart {mark} {hex}", *marks)
    result = decode(2 * exchange + exchange.replace("03 10\n", "03 99\n"))
    assert result["telegrams"][:4] == 2 * TELEGRAMS
    assert result["findings"][0][:2] == ("wrong-bcc", "pc")


def test_a_time_behind_a_mark_is_not_taken_for_lost_bytes(decode):
    result = decode("TX started at 08:15:02\n" + LOGS["plain"].replace("03 10\n", "03 99\n"))
    assert result["findings"][0] == ("wrong-bcc", "pc", 4)


@pytest.mark.parametrize("space", [" ", ""])
def test_hex_behind_an_unknown_mark_is_told(decode, space):
    result = decode(spelled("{mark} {hex}", "TX", "Answer", lambda text: text.replace(" ", space)))
    assert "1 line with hex was not read; the first is line 7" in result["notes"][-1]


def test_a_line_that_is_taken_for_a_sentence_is_told(decode):
    assert "'retry count -> 10'" in decode(LOGS["prose"])["notes"][-1]


def test_times_in_whole_seconds_are_not_judged(decode):
    result = decode(spelled("12:00:0{n} {mark} {hex}"))
    assert result["findings"] == [] and "not applied" in result["notes"][0]


def test_db1_gives_the_limits(decode, tmp_path):
    (tmp_path / "db1").write_text(RKT.replace("MOD 2", "MOD 2 DT 1000"))
    log = START + "0.02 TX 41\n0.50 TX 10 03 52\n0.51 RX 10"
    assert decode(log, "--db1", tmp_path / "db1")["findings"] == []


@pytest.mark.parametrize("protocol, log, telegrams", [
    ("3964", "TX 02\nRX 10\nTX 41 10 03\nRX 10", ["41"]),
    ("ascii", "TX 48 49\nTX 0D\nRX 4F 4B 0D", ["48 49 0D", "4F 4B 0D"]),
    ("as511", "TX 02\nRX 10 06\nTX 18\nRX 02\nTX 10 06\nRX 16 10 03\nTX 10 06 10 04\nRX 10 06 02\n"
              "TX 10 06\nRX 12 10 03\nTX 10 06", ["18", "12"]),
    ("panel-meter", "TX " + b"L01??*".hex() + "\nRX " + b"L01?A*".hex(),
     ["4C 30 31 3F 3F 2A", "4C 30 31 3F 41 2A"]),
    ("l1-controller", "TX 02\nRX 05\nTX 4B 43 3F 03\nRX 4B 43 21 50 03",
     ["4B 43 3F 03", "4B 43 21 50 03"])])
def test_the_protocol_is_found(decode, protocol, log, telegrams):
    result = decode(log)
    assert (result["protocol"], result["findings"]) == (protocol, [])
    assert [text for _, text, is_ok in result["telegrams"] if is_ok] == telegrams


ECHOED = [("pc", "4F 4B", True), ("plc", "4F 4B", True)]


def test_our_own_traces_and_captures(tmp_path):
    si2emu("run", "scenarios/python/client.yaml", "--trace", tmp_path / "trace", "--pcap",
           tmp_path / "pcap", "--", *CLIENT, "{port}", "TEMP?")
    for name in "trace", "pcap":
        result = decode_file(tmp_path / name)
        assert result["telegrams"] == [("pc", "54 45 4D 50 3F", True),
                                       ("plc", "54 45 4D 50 3D 10 03", True)]
        assert (result["findings"], result["passed_over"]) == ([], 0)


@pytest.mark.parametrize("tool", ["spy", "strace", "strace, calls only", "socat", "socat -v"])
def test_the_output_of_real_tools(serve, decode, tmp_path, tool):
    plc, log = serve("--port", "tcp:0" if "socat" in tool else "pty"), tmp_path / "tool.log"
    if tool == "spy":
        subprocess.run([sys.executable, "-c", "import sys, serial, client\n"
                        "port = serial.serial_for_url(sys.argv[1], timeout=30)\n"
                        "client.send(port, b'OK'); client.receive(port)",
                        f"spy://{plc.port}?file={log}"],
                       cwd=CLIENT[1].rsplit("/", 1)[0], check=True)
    elif "strace" in tool:
        only = ["-e", "read,write"] if "only" in tool else []
        subprocess.run(["strace", "-xx", "-tt", "-f", *only, "-o", log, *CLIENT, plc.port, "OK"],
                       check=True)
    else:
        command = ["socat", "-x", *tool.split()[1:], "STDIO", f"TCP:{plc.port}"]
        with log.open("w") as file, subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=file,
                bufsize=0) as socat:
            for sent, count in (b"\x02", 1), (b"OK\x10\x03\x17", 2), (b"\x10", 5), (b"\x10", 0):
                socat.stdin.write(sent)
                assert all(socat.stdout.read(1) for _ in range(count))
    result = decode_file(log)
    assert result["telegrams"] == ECHOED
    assert [f for f in result["findings"] if f[0] not in ("gap", "near-limit")] == []


def test_a_saved_scenario_answers_as_the_log_did(decode, serve, tmp_path):
    saved = tmp_path / "plant.yaml"
    decode(LOGS["plain"], "--save", saved)
    plc = serve(saved, "--fast")
    client = subprocess.run([*CLIENT, plc.port, "A\x10B"], capture_output=True, timeout=PATIENCE)
    assert b"b'OK'" in client.stdout
    before = saved.read_text()
    again = si2emu("decode", tmp_path / "log", "--save", saved)
    assert again.returncode == 2 and saved.read_text() == before


def test_other_lines_are_counted_and_the_first_is_shown():
    log = "could not send 10 telegrams\n" + LOGS["plain"] + "TX 41 4G 42\n"
    run = si2emu("decode", "-", input=log)
    assert "passed over 2 lines; the first is line 1: 'could not send" in run.stdout


@pytest.mark.parametrize("content, message", [
    (b"", "has no bytes"), (b"hello\n", "line 1 is 'hello'"), (b"PK\3\4", "save the sheet as CSV"),
    (b"TX " + b"0" * (2 << 20), "longer than the limit"), (b"TX 80 81 82", "--protocol")],
    ids=lambda value: str(value[:12]))
def test_bad_input_is_named(tmp_path, content, message):
    (tmp_path / "log").write_bytes(content)
    run = si2emu("decode", tmp_path / "log")
    assert run.returncode == 2 and message in run.stderr


def test_rk512_jobs_are_named_and_judged(tmp_path):
    # The FETCH is a public client's. The last block is a continuation without a job.
    (tmp_path / "log").write_text(
        "TX 02\nRX 10\nTX 00 00 45 44 05 01 00 02 FF FF 10 03 14\nRX 10\n"
        "RX 02\nTX 10\nRX 00 00 00 00 12 21 12 22 10 03 10\nTX 10\n"
        "TX 02\nRX 10\nTX FF 00 45 44 10 03 ED\nRX 10\n")
    result = json.loads(si2emu("decode", tmp_path / "log", "--json").stdout)
    assert [telegram["meaning"] for telegram in result["telegrams"]] == [
        "FETCH DB5.DW1-2", "reaction", "FETCH, continued"]
    assert [finding["rule"] for finding in result["findings"]] == ["bad-command"]
