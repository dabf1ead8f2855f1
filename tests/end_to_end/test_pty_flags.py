"""A client's terminal flags must act on our PTY as they do on a plain one."""

import os
import select
import subprocess
import termios

import pytest
from support import PATIENCE, PLC, echo_ok, exchange, python, si2emu

IFLAG, OFLAG, LFLAG, CC = 0, 1, 3, 6
EXTPROC = 0o200000
ASCII = "DB1 ASC: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB1 KBE MB2 MOD 1 DF 1 ML 1 ; END"
SAMPLE = b"a\rb\x13c\x11d\xffe\x7f\x03f\ng"
END = b"\nZ\n"


def set_only(fd, flags, special_characters):
    settings = termios.tcgetattr(fd)
    settings[IFLAG] = settings[OFLAG] = 0
    settings[LFLAG] &= EXTPROC  # Programs do not know this one, and leave it alone.
    settings[CC] = special_characters
    for field, flag in flags:
        settings[field] |= flag
    termios.tcsetattr(fd, termios.TCSANOW, settings)


def read_until(fd, ends):
    data = b""
    while not data.endswith(ends):
        assert select.select([fd], [], [], PATIENCE)[0]
        data += os.read(fd, 100)
    return data


@pytest.fixture
def plc(serve, tmp_path):
    (tmp_path / "db1").write_text(ASCII)
    return serve("--db1", tmp_path / "db1", "--fast")


@pytest.mark.parametrize("names", ["", "IXON", "ICRNL", "INLCR", "IGNCR", "PARMRK", "ISTRIP",
                                   "ICANON", "ISIG", "ECHO", "ICANON ICRNL", "ICANON ECHO"])
def test_a_flag_acts_as_on_a_plain_pty(plc, names):
    flags = [(LFLAG if name in ("ICANON", "ISIG", "ECHO") else IFLAG, getattr(termios, name))
             for name in names.split()]
    ends = (b"Z\n", b"Z\r")
    master, plain = os.openpty()
    ours = os.open(plc.port, os.O_RDWR | os.O_NOCTTY)
    special_characters = termios.tcgetattr(plain)[CC]
    for fd in plain, ours:
        set_only(fd, flags, special_characters)
    plc.wait_for("a client has opened")

    os.write(master, SAMPLE + END)
    assert plc.steps({"wire.inject": (SAMPLE + END).hex(" ")})["ok"]
    # Ctrl-C throws away what has not been read yet, so only what follows it is certain.
    expected, actual = (read_until(fd, ends) for fd in (plain, ours))
    if "ISIG" in names:
        assert b"\x03" not in actual + expected
    else:
        assert actual == expected and (expected != SAMPLE + END) == (names not in ("", "ECHO"))

    os.write(plain, b"!")
    os.write(ours, b"!")
    echoed = read_until(master, b"!")
    assert (echoed != b"!") == ("ECHO" in names)
    assert plc.steps({"app.expect": echoed.hex(" ")})["ok"]
    for fd in master, plain, ours:
        os.close(fd)


def test_what_stty_has_set_holds_for_the_next_client(plc):
    subprocess.run(["stty", "-F", plc.port, "icanon", "icrnl"], check=True)
    plc.wait_for("has closed the port")
    with open(plc.port, "rb", 0, opener=lambda path, _: os.open(path, os.O_NOCTTY)) as line:
        plc.wait_for("a client has opened")
        assert plc.steps({"wire.inject": "41 CR"})["ok"]
        assert line.read(9) == b"A\n"


def test_a_client_with_xon_xoff_at_8e1_can_reopen_and_change_its_timeout(serve):
    plc = serve("--fast")
    for _ in range(5):
        with plc.open(xonxoff=True) as line:
            for extra in range(10):
                echo_ok(line)
                line.timeout = PATIENCE + extra
            # Two changes with no traffic between them need a host that is not busy.
            echo_ok(line)


def test_a_new_speed_is_seen_while_a_flag_is_set(serve):
    plc = serve("--fast")
    with plc.open(xonxoff=True) as line:
        echo_ok(line)
        line.baudrate = 300
        exchange(line, b"\x02", b"\x10")
    plc.wait_for("the client is set to 300 baud")


@pytest.mark.parametrize("size", [2000, 9000])
def test_xoff_holds_back_what_the_client_has_already_written(serve, tmp_path, size):
    (tmp_path / "db1").write_text(ASCII)
    plc = serve("--db1", tmp_path / "db1", "--quiet")

    def received():
        return plc.get("/v1/state")["counters"]["bytes_received"]

    with plc.open(xonxoff=True) as line:
        line.write(b"x" * size)
        assert plc.steps({"app.expect": "78"}, {"wire.inject": "13"}, {"wait": "300ms"})["ok"]
        before = received()
        assert plc.steps({"wait": "100ms"})["ok"] and received() == before < size
        more = {"counters": {"bytes_received": f">= {before + 50}"}, "within": "30s"}
        assert plc.steps({"wire.inject": "11"}, more)["ok"]


def test_closing_the_port_does_not_free_what_xoff_holds(serve, tmp_path):
    (tmp_path / "db1").write_text(ASCII)
    plc = serve("--db1", tmp_path / "db1", "--quiet")
    with plc.open(xonxoff=True) as line:
        line.write(b"x" * 900)
        assert plc.steps({"app.expect": "78"}, {"wire.inject": "13"}, {"wait": "100ms"})["ok"]
    assert plc.steps({"wait": "1200ms"}, {"counters": {"bytes_received": "<= 899"}})["ok"]
    rest = {"counters": {"bytes_received": 900}, "within": "30s"}
    assert plc.steps({"wire.inject": "11"}, rest)["ok"]


@pytest.mark.parametrize("parameters, words", [
    ("PRTY NONE", ["no parity or space parity", "give the port mark parity; 8N1 is DF 5"]),
    ("PRTY ODD", ["no parity or even parity"]), ("DF 5", [])])
def test_a_client_without_parity_is_not_said_to_have_asked_for_one(scenario, parameters, words):
    app = python("""import termios
port = os.open(sys.argv[1], os.O_RDWR)
mode = termios.tcgetattr(port)
mode[2] &= ~(termios.PARENB | termios.PARODD)
termios.tcsetattr(port, termios.TCSANOW, mode)
os.write(port, b'\\2')
os.read(port, 1)
os.write(port, b'A\\x10\\3\\x52')
os.read(port, 1)""")
    plc = PLC.replace("MOD 2", "MOD 2 " + parameters)
    run = si2emu("run", scenario(plc + "steps: [plc.receive: '41']"), "--strict", "--", *app)
    assert run.returncode == (1 if words else 0), run.stdout + run.stderr
    assert all(part in run.stdout for part in words), run.stdout
