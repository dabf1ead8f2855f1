import os
import re
import subprocess

import pexpect
import pyte
import pytest
from support import CLIENT, PATIENCE, PLC, SI2EMU, si2emu


class Terminal:
    """A program on a real PTY, and the screen that a terminal would show of it."""

    def __init__(self, arguments, home):
        self.screen = pyte.Screen(100, 60)
        self.stream = pyte.ByteStream(self.screen)
        self.raw = b""
        self.child = pexpect.spawn(SI2EMU, [str(a) for a in arguments], dimensions=(60, 100),
                                   env={"TERM": "vt100", "HOME": str(home)})
        self.child.delaybeforesend = None
        self.wait_for_prompt("")

    def lines(self):
        return [line.rstrip() for line in self.screen.display if line.strip()]

    def wait_until(self, condition):
        while not condition():
            try:
                data = self.child.read_nonblocking(1 << 16, PATIENCE)
            except (pexpect.TIMEOUT, pexpect.EOF):
                pytest.fail("\n".join(self.lines()))
            self.raw += data
            self.stream.feed(data)

    def wait_for(self, text):
        self.wait_until(lambda: any(text in line for line in self.lines()))

    def wait_for_prompt(self, typed):
        self.wait_until(lambda: "".join(self.lines()).endswith(f"plc> {typed}".rstrip()))

    def finish(self):
        self.child.expect(pexpect.EOF, PATIENCE)
        self.child.close()
        return self.child.exitstatus


def test_serve_opens_a_console_with_completion_and_history(tmp_path):
    terminal = Terminal(["serve"], tmp_path)
    terminal.child.send("wri\tMB7 0x2A\rread MB7\r")
    terminal.wait_for("MB7: 2AH = 42")
    terminal.wait_for_prompt("")
    terminal.child.send("fault nak\t\t")
    terminal.wait_for("nak-block  nak-stx")
    terminal.child.send("\x15\x04")
    assert terminal.finish() == 0

    terminal = Terminal(["serve"], tmp_path)
    terminal.child.send("\x10")
    terminal.wait_for_prompt("read MB7")
    terminal.child.sendintr()
    assert terminal.finish() == 0


@pytest.mark.parametrize("typed", ["write MB", "send" + "-" * 150])
def test_traffic_scrolls_above_the_line_being_typed(serve, tmp_path, typed):
    plc = serve("--fast")
    terminal = Terminal(["console", plc.control], tmp_path)
    terminal.child.send("watch MB7\r")
    terminal.wait_for("watching MB7")
    terminal.wait_for_prompt("")
    terminal.child.send(typed)
    terminal.wait_for_prompt(typed)
    subprocess.run([*CLIENT, plc.port, "\x1b]0;boo\x07"], check=True, stdout=subprocess.DEVNULL)
    plc.steps({"write": {"MB7": 5}})
    terminal.wait_for("MB7 is now 05H")
    terminal.wait_for_prompt(typed)
    assert "".join(terminal.lines()).count("plc> ") == 2
    assert any("BCC right" in line for line in terminal.lines())
    assert b"\x1b]0;" not in terminal.raw
    plc.stop()
    assert terminal.finish() == 2


def test_what_is_typed_while_a_command_waits_shows_once(serve, tmp_path):
    plc = serve()
    terminal = Terminal(["console", plc.control], tmp_path)
    terminal.child.send("wire.send 55\runtil MB7 1\r")
    terminal.wait_for("NAK: that was no STX")
    terminal.child.send("read MB8")
    plc.steps({"write": {"MB7": 1}})
    terminal.wait_for_prompt("read MB8")
    assert terminal.raw.count(b"read MB8") == 1
    terminal.child.sendintr()
    assert terminal.finish() == 0


def test_ctrl_c_gives_up_a_waiting_command_and_not_the_emulator(tmp_path):
    terminal = Terminal(["serve"], tmp_path)
    terminal.child.send("wire.send 55\rwait 1h\r")
    terminal.wait_for("NAK: that was no STX")
    terminal.child.sendintr()
    terminal.wait_for("interrupted")
    terminal.wait_for_prompt("")
    terminal.child.send("quit\r")
    assert terminal.finish() == 0


@pytest.mark.parametrize("commands, shown", [
    ('pc.send "HI" CR\nbuffer\nreceive\nmailboxes',
     ["1 of 100 telegrams", '48 49 0D  "HI."', "DB204 DW1    48 49", "not ready to receive; ok"]),
    ('pc.receive none within=0s\nsend "A\\x10" 00\nsent\npc.receive 41 10 00\nstats',
     ["telegrams_sent      1"]),
    ("wire.break 1ms\nreceive", ["1BH (BREAK)"]),
    ("write DB203.DW0 -2 DB203.DW1=0x4142\n" + "\n".join(f"db 203 K{f}" for f in "HFCYM"),
     ["FFFE 4142", "-2 +16706", "..AB", "255,254  65,66", "01000001 01000010"]),
    ("STOP\ncheck mode stop\nrun\nstatus\nsystem\ndb1\ntrace 3  # a remark",
     ["3964R", "SD46  0200  driver number", "DB1 RKT:"]),
    ("write E1.2 1 AB3 0x81\nio", ["E1.2", "A3.0 A3.7"]),
    ("fault drop count=2 from=pc\nfault clear\nhelp\nhelp steps", ["send \"HELLO\"", "wire.quiet"]),
], ids=range(7))
def test_piped_commands(serve, scenario, commands, shown):
    run = si2emu("console", serve(scenario(PLC), "--fast").control, input=commands)
    assert run.returncode == 0, run.stdout
    for text in shown:
        assert text in run.stdout


@pytest.mark.parametrize("command, words", [
    ("check MB7 1", "failed: MB7"), ("reed MB7", "did you mean 'read'?"), ("write MB7", "no value"),
    ('send "open', "not closed"), ("send CAFE", "text or hex"), ("db 9", "no block")])
def test_a_failed_command_shows_in_the_exit_status(serve, command, words):
    run = si2emu("console", serve().control, input=f"{command}\nread MB8\n")
    assert run.returncode == 1 and words in run.stdout and "MB8: 00H" in run.stdout


@pytest.mark.parametrize("command, before", [
    ("send hello", "send"), ("send CAFE", "send"), ("send 0x41", "send"),
    ("send a\\b", "send"), ("fault {after: 1}", "fault"), ("repeat 2", "repeat 2"),
    ("read MB1", "read MB1")])
def test_what_a_hint_advises_works_in_the_console(serve, scenario, command, before):
    bus = "partner: l1-controller\nplcs:\n" + "".join(
        f"  p{n}: {{db1: 'DB1 SL1: SLN {n} KBS MB1 ; END'}}\n" for n in (1, 2))
    url = serve(*([scenario(bus)] if command.startswith("read") else [])).control
    hint = si2emu("console", url, input=command).stdout.split("; ", 1)[1]
    advised = re.findall(r"'(.*)'", hint) or re.findall(r"{.*?}", hint)
    assert advised
    for text in advised:
        run = si2emu("console", url, input=f"reset\n{before} {text}")
        assert run.returncode == 0, run.stdout


def test_the_console_finds_the_only_emulator_and_saves_a_scenario(serve, tmp_path):
    environment = {**os.environ, "XDG_RUNTIME_DIR": str(tmp_path)}
    assert si2emu("console", input="", env=environment).returncode == 2
    plc = serve(env=environment)
    subprocess.run([*CLIENT, plc.port], check=True, stdout=subprocess.DEVNULL)
    save = f"save {tmp_path}/saved.yaml"
    assert [si2emu("console", input=save, env=environment).returncode for _ in "12"] == [0, 1]
    assert '{text: HELLO}' in (tmp_path / "saved.yaml").read_text()
    assert si2emu("run", tmp_path / "saved.yaml", "--", *CLIENT, "{port}").returncode == 0
