import mmap
import os
import sys

import pytest
from support import ROOT, si2emu, wait_until

HOST = ROOT / "scenarios/python/ring_host"
CODE_WORD = b"\x04\x02\xFE\xAF"


def test_a_host_program_exchanges_io_through_the_mapping(tmp_path):
    run = si2emu("run", f"{HOST}.yaml", "--port", f"mmap:{tmp_path}/ram", "--",
                 sys.executable, f"{HOST}.py", "{port}")
    assert run.returncode == 0, run.stdout
    assert not (tmp_path / "ram").exists()


def test_an_app_that_never_stores_is_no_pass(scenario):
    path = scenario("device: c1510\nsteps: [check: {ram.FF9: 1}]")
    run = si2emu("run", path, "--", "true", "{port}")
    assert run.returncode == 1 and "nobody at the far end" in run.stdout


def test_the_card_writes_only_its_own_bytes(serve):
    card = serve("--device", "c1510")
    with open(card.port, "r+b") as file, mmap.mmap(file.fileno(), 4096) as ram:
        assert ram[0xD01:0xD05] == CODE_WORD
        ram[:0xC00] = pattern = bytes(range(256)) * 12
        ram[0xC01:0xC03] = b"\x02\x06"
        for flags, answer in (0x80, 0x40), (0x00, 0x80):
            ram[0xC00] = flags
            wait_until(lambda: ram[0xD00] == answer)
        assert (ram[0xD01:0xD05], ram[:0xC00]) == (b"\x04\x06\x00\x01", pattern)
    assert card.steps({"check": {"ram.1FE": 0xFE}})["ok"]


def test_a_truncated_file_is_filled_again(serve):
    card = serve("--device", "c1510")
    os.truncate(card.port, 0)
    card.wait_for("truncated")
    with open(card.port, "rb") as file:
        assert file.read()[0xD01:0xD05] == CODE_WORD
    assert card.steps({"card.call": "02 06", "answer": "04 06 00 01"})["ok"]


@pytest.mark.parametrize("steps, status, words", [
    ("card.update: 2", 1, "image 2 is not set up"),
    ("write: {ram.FFF: 2}, until: {ram.FFD: 2}", 0, "warning: image 2 is requested, but"),
    ("write: {ram.FFF: 1}, until: {ram.FFD: 1}, write: {ram.002: 7}", 0, "error stale-ready: ")])
def test_an_update_that_sends_nothing_is_told(scenario, steps, status, words):
    image = "{card.call: 09 0B 00 01 01 00 00 00 01, answer: 03 0B 00}"
    run = si2emu("run", scenario(f"device: c1510\nsteps: [{image}, {steps}]"))
    assert run.returncode == status and words in run.stdout, run.stdout


def test_the_trace_cannot_be_the_mapped_file(tmp_path):
    run = si2emu("run", f"{HOST}.yaml", "--port", f"mmap:{tmp_path}/t", "--trace", tmp_path / "t",
                 "--", sys.executable, f"{HOST}.py", "{port}")
    assert run.returncode == 2, run.stdout


def test_a_file_that_exists_is_never_used(tmp_path):
    (tmp_path / "mine").write_bytes(bytes(4096))
    run = si2emu("serve", "--device", "c1510", "--port", f"mmap:{tmp_path}/mine")
    assert run.returncode == 2 and (tmp_path / "mine").read_bytes() == bytes(4096)


@pytest.mark.parametrize("text, words", [
    ("device: c1510\nport: pty", "no serial line"),
    ("port: mmap", "shared memory"),
    ("partner: c1510", "no serial side"),
    ("device: c1510\nsteps: [wire.quiet: 1s]", "needs a serial line"),
    ("device: c1510\nsteps: [cable: unplug]", "needs a serial line"),
    ("device: c1510\nsteps: [card.call: 02 01]", "no answer to compare"),
    ("device: c1510\nsteps: [{card.call: 09 0B 00, answer: 03 0B 00}]", "begins with its length"),
    ("steps: [card.update: 1]", "there is no card")])
def test_what_does_not_fit_is_refused(scenario, text, words):
    run = si2emu("run", scenario(text))
    assert run.returncode == 2 and words in run.stdout + run.stderr
