import json
import os
import shutil
import subprocess
import tempfile
import time
from xml.etree import ElementTree

import pytest
from support import PATIENCE, PLC, ROOT, SI2EMU, si2emu

PASSING = "steps:\n- check: {MB0: 0}\n"
NOBODY = 65534


def test_junit_is_valid_whatever_is_in_the_names(scenario, tmp_path):
    scenario('name: "<a> & \\"b\\" \\e\\0\\uFFFF ]]>"\nsteps:\n- check: {MB0: 1}\n', "a.yaml")
    scenario(PASSING, os.fsdecode(b"b\xff<.yaml"))
    scenario("steps: [", "c.yaml")
    scenario("needs: app\n", "d.yaml")
    si2emu("run", tmp_path, "--junit", tmp_path / "new/junit.xml")
    suite = ElementTree.parse(tmp_path / "new/junit.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors", "skipped")] == list("4111")
    assert suite[0].get("name").startswith('<a> & "b" \\x1B\\x00')
    assert "MB0 does not have" in suite[0].find("failure").text


def test_junit_names_the_file_and_a_class_without_its_ending(scenario, tmp_path):
    (tmp_path / "v1.2").mkdir()
    scenario(PASSING, "v1.2/start.yaml")
    si2emu("run", ".", "--junit", "junit.xml", cwd=tmp_path)
    case = ElementTree.parse(tmp_path / "junit.xml").find(".//testcase")
    assert (case.get("file"), case.get("classname")) == ("./v1.2/start.yaml", "v1_2.start")


def test_the_trace_has_every_byte_with_its_time_and_meaning(tmp_path):
    si2emu("run", "scenarios/3964r/timers/pickup.yaml", "--trace", tmp_path / "trace")
    events = [json.loads(line) for line in (tmp_path / "trace").read_text().splitlines()]
    assert [event["number"] for event in events] == list(range(1, len(events) + 1))
    assert [(e["time"], e["direction"], e["hex"], e["text"]) for e in events if "hex" in e] == [
        (0.111146, "from_plc", "02", "STX"), (2.112292, "from_plc", "15", "NAK: giving up")]


def dissect(path, tmp_path, *names):
    """Gives the fields of each packet in the scenario's capture."""
    si2emu("run", path, "--pcap", tmp_path / "pcap")
    fields = [f"-e{name}" for name in names]
    # A newer tshark runs no Lua as root, and any other user needs a folder that it can enter.
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        for file in ROOT / "share/3964r.lua", tmp_path / "pcap":
            os.chmod(shutil.copy(file, folder), 0o644)
        shark = subprocess.run(
            ["tshark", "-X", "lua_script:3964r.lua", "-r", "pcap", "-Tfields", "-Eseparator=,",
             *fields], capture_output=True, text=True, timeout=PATIENCE, cwd=folder,
            env={**os.environ, "HOME": folder},
            **({"user": NOBODY, "group": NOBODY} if os.geteuid() == 0 else {}))
    assert shark.returncode == 0, shark.stderr
    return shark.stdout.replace("True", "1").replace("False", "0").splitlines()


def test_tshark_decodes_the_capture_with_the_dissector(scenario, tmp_path):
    path = scenario(PLC + "steps:\n- fault: wrong-bcc\n- plc.send: 43 10 03\n- plc.sent: ok\n"
                    "- pc.receive: any\n")
    rows = dissect(path, tmp_path, "rtacser.eventtype", "s3964r.control", "s3964r.data",
                   "s3964r.bcc_ok")
    assert rows == ["0x01,0x02,,", "0x02,0x10,,", "0x01,,431003,0", "0x02,0x15,,",
                    "0x01,0x02,,", "0x02,0x10,,", "0x01,,431003,1", "0x02,0x10,,"]


def test_the_dissector_names_rk512_jobs(scenario, tmp_path):
    path = scenario(PLC + "  rk512: true\nsteps:\n- pc.send: 00 00 45 44 10 01 00 02 FF FF\n"
                    "- pc.receive: any\n- pc.send: 00 00 45 4D 00 0A 00 03 FF FF\n"
                    "- pc.receive: any\n")
    assert list(filter(None, dissect(path, tmp_path, "s3964r.rk512"))) == [
        "FETCH DB16.DW1-2", "refused with 14H", "FETCH MB10-12", "reaction"]


def test_shards_together_run_each_scenario_once():
    def names(*options):
        return si2emu("run", "scenarios/3964r", *options).stdout.splitlines()[:-1]

    whole = names("--jobs", "1")
    assert names("--jobs", "4") == whole
    assert sorted(sum((names("--shard", f"{i}/3") for i in (1, 2, 3)), [])) == sorted(whole)
    assert names("--filter", "kbs 1d") == ["PASS  KBS 1DH: both stations have low priority"]
    assert si2emu("run", "scenarios", "--shard", "0/3").returncode == 2


def test_a_failure_names_its_seed_which_repeats_it(scenario):
    path = scenario(PLC + "steps:\n- fault: {kind: noise, rate: 0.5}\n- plc.send: {counting: 9}\n"
                    "- pc.receive: any\n")
    first, again, other = (si2emu("run", path, "--seed", seed).stdout for seed in (5, 5, 6))
    assert "--seed 5 repeats" in first and first == again != other


def test_a_variable_can_be_set_from_the_command_line(scenario):
    path = scenario("vars: {value: 1}\nsteps:\n- check: {MB0: $value}\n")
    assert [si2emu("run", path, *options).returncode
            for options in ([], ["--set", "value=0"], ["--set", "valeu=0"])] == [1, 0, 2]


def test_colour_is_only_for_a_terminal(scenario):
    path = scenario(PASSING)
    assert "\x1b" not in si2emu("run", path).stdout
    ours, theirs = os.openpty()
    subprocess.run([SI2EMU, "run", path], stdout=theirs, env={"TERM": "xterm"}, timeout=PATIENCE)
    os.close(theirs)
    with open(ours, "rb") as terminal:
        assert b"\x1b[32mPASS" in terminal.readline()


@pytest.mark.parametrize("block", [
    "RKT: {} MOD 1", "SL1: SLN 0 {}", "SL1: SLN 5 {}", "ASC: {} PAR DB9DW0 MOD 1 ML 0",
    *(f"ASC: {{}} MOD {mode}" for mode in range(1, 9)), "RKT: SF MB10 KBS MB1", "OBI:"])
def test_the_starter_scenario_passes(tmp_path, block):
    db1 = "DB1 #ä\"# " + block.format("SF DB2DW0 EF DB3DW0 KBS MB1 KBE MB2") + " ; END"
    assert si2emu("init", "-", "-o", tmp_path / "first.yaml", input=db1).returncode == 0
    run = si2emu("run", tmp_path / "first.yaml")
    assert run.returncode == 0, run.stdout + run.stderr
    assert si2emu("init", "-o", tmp_path / "first.yaml").returncode == 2


@pytest.mark.parametrize("path", ["scenarios/ascii/barcode-reader.yaml", "scenarios/l1/slave.yaml"])
def test_the_dissector_leaves_other_protocols_alone(path, tmp_path):
    rows = dissect(path, tmp_path, "frame.protocols")
    assert rows and not any("s3964r" in row for row in rows)


def test_a_capture_from_serve_has_real_dates(serve, tmp_path):
    before = int(time.time())
    plc = serve("--pcap", tmp_path / "pcap")
    assert plc.steps({"pc.send": "41"}, {"pc.receive": "41"})["ok"]
    plc.stop()
    first_packet = (tmp_path / "pcap").read_bytes()[24:]
    assert before <= int.from_bytes(first_packet[:4], "big") <= time.time()


def test_idle_polls_are_folded_in_the_terminal():
    output = si2emu("run", "-v", "scenarios/l1/bus/slave-to-slave.yaml").stdout
    assert "frames of idle polling)" in output and "poll of slave 1\n" not in output


@pytest.mark.parametrize("timing", ["real", "fast"])
def test_the_short_cut_through_a_block_leaves_the_trace_as_it_is(scenario, tmp_path, timing):
    """An armed fault makes the line carry each character by itself."""
    def trace_with(fault):
        data = "[{counting: 600}, 10 10 03, {counting: 300}]"
        path = scenario(f"timing: {timing}\n{PLC}  echo: true\nsteps:\n- fault: {fault}\n"
                        f"- pc.send: {data}\n- pc.send: {data}\n- pc.receive: {data}\n"
                        f"- pc.receive: {data}\n- fault: clear\n")
        assert si2emu("run", path, "--trace", tmp_path / "trace").returncode == 0
        events = map(json.loads, (tmp_path / "trace").read_text().splitlines())
        return [(e["start"], e["time"], e["hex"], e["text"]) for e in events if "hex" in e]

    assert trace_with("clear") == trace_with("{kind: drop, after: 99999}")


@pytest.mark.parametrize("fault", ["wrong-bcc",
                                   "{kind: corrupt, after: 3}", "{kind: drop, count: 6}"])
def test_a_poll_that_a_fault_has_hit_is_not_folded(scenario, fault):
    path = scenario("plc: {db1: 'DB1 SL1: SLN 0 KBS MB1 KBE MB2 ; END'}\npartner: pc\n"
                    f"steps: [wait: 1s, fault: {fault}, wait: 1s, check: {{mode: run}}]")
    assert si2emu("run", "-v", path).stdout.count("poll of slave 1") == 1
