import fcntl
import os
import select
import signal
import socket
import subprocess
import termios

import pytest
from support import CLIENT, DLE, PATIENCE, ROOT, SI2EMU, STX, echo_ok, exchange, si2emu


@pytest.mark.parametrize("port", ["pty", "tcp:0"])
@pytest.mark.parametrize("timing", [[], ["--fast"]])
def test_the_example_client_gets_its_telegram_back(serve, port, timing):
    plc = serve("--port", port, *timing)
    answer = subprocess.run([*CLIENT, plc.port, "A\x10B"], capture_output=True, timeout=PATIENCE)
    assert answer.stdout == b"the PLC answered b'A\\x10B'\n"
    plc.wait_for("block of 3 bytes, BCC right")


@pytest.mark.parametrize("port", ["pty", "tcp:0"])
def test_a_client_can_reopen_the_port_at_8e1(serve, port):
    plc = serve("--fast", "--port", port)
    for _ in range(30 if port == "pty" else 3):
        with plc.open() as line:
            echo_ok(line)


def test_what_one_client_left_behind_does_not_reach_the_next(serve):
    plc = serve("--fast")
    first = os.open(plc.port, os.O_RDWR | os.O_NOCTTY)
    fcntl.ioctl(first, termios.TIOCEXCL)
    os.write(first, STX + b"\x10\x03\x13")
    assert select.select([first], [], [], PATIENCE)[0]
    plc.wait_for("length 0")
    os.close(first)
    plc.wait_for("closed the port")
    second = os.open(plc.port, os.O_RDWR | os.O_NOCTTY)
    assert not select.select([second], [], [], 0)[0]
    tiocgexcl = 0x80045440
    assert fcntl.ioctl(second, tiocgexcl, bytes(4)) == bytes(4)
    os.close(second)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_the_link_is_removed_on_a_signal(serve, tmp_path, number):
    link = tmp_path / "plc"
    plc = serve("--port", f"pty:{link}")
    assert plc.port == str(link) and link.is_char_device()
    plc.process.send_signal(number)
    assert plc.process.wait(PATIENCE) == 0
    assert not link.is_symlink()


def test_a_link_never_replaces_a_file(tmp_path):
    (tmp_path / "notes").write_text("mine")
    assert si2emu("serve", "--port", f"pty:{tmp_path}/notes").returncode == 2
    assert (tmp_path / "notes").read_text() == "mine"


def test_a_link_in_use_is_not_taken_over(serve, tmp_path):
    link = tmp_path / "plc"
    first = serve("--port", f"pty:{link}", "--fast")
    os.chmod(link, 0o600)
    second = si2emu("serve", "--port", "pty:plc", cwd=tmp_path)
    assert second.returncode == 2 and "in use by another" in second.stderr
    with first.open() as line:
        echo_ok(line)


def test_a_link_of_the_user_stays_whether_it_leads_somewhere_or_not(tmp_path):
    ends = os.openpty()
    for name, target in ("adapter", str(tmp_path / "unplugged")), ("socat", os.ttyname(ends[1])):
        (tmp_path / name).symlink_to(target)
        assert si2emu("serve", "--port", f"pty:{tmp_path / name}").returncode == 2
        assert os.readlink(tmp_path / name) == target
    for end in ends:
        os.close(end)


def test_the_link_of_a_killed_emulator_is_replaced(serve, tmp_path):
    port = f"pty:{tmp_path}/plc"
    with subprocess.Popen([SI2EMU, "serve", "--port", port], stdout=subprocess.PIPE) as killed:
        killed.stdout.readline()
        killed.kill()
    with serve("--port", port, "--fast").open() as line:
        echo_ok(line)


@pytest.mark.parametrize("closed", [False, True])
def test_output_that_nobody_reads_does_not_stall_the_line(serve, closed):
    plc = serve("--fast")
    if closed:
        plc.process.stdout.close()
    with plc.open() as line:
        for _ in range(1500):
            echo_ok(line)


def test_connect_reaches_a_listening_program_again_and_again(serve):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(PATIENCE)
        serve("--fast", "--port", f"connect:127.0.0.1:{listener.getsockname()[1]}")
        for _ in range(2):
            with listener.accept()[0] as peer, peer.makefile("rwb") as line:
                peer.sendall(STX + b"\x10\x03\x13")
                assert line.read(2) == DLE + DLE


def test_tcp_listens_on_loopback_and_names_a_port_in_use(serve):
    plc = serve("--port", "tcp:0")
    assert plc.port.startswith("127.0.0.1:")
    second = si2emu("serve", "--port", f"tcp:{plc.port}")
    assert second.returncode == 2 and "in use" in second.stderr


def test_a_db1_file_sets_the_plc_up(serve, tmp_path):
    (tmp_path / "plain.db1").write_text("DB1 RKT: SF MB10 EF MB30 KBS MB100 KBE MB101 MOD 1 ; END")
    with serve("--db1", tmp_path / "plain.db1", "--echo").open() as line:
        exchange(line, STX, DLE)
        exchange(line, b"A\x10\x03", DLE + STX)
        exchange(line, DLE, b"A\x10\x03")


def test_without_json_it_says_where_the_plc_is_and_how_it_is_set_up():
    with subprocess.Popen([SI2EMU, "serve"], stdout=subprocess.PIPE, text=True, cwd=ROOT) as plc:
        lines = [plc.stdout.readline() for _ in range(4)]
        plc.terminate()
    assert lines[0].startswith("S5-95U ready on /dev/pts/")
    assert "9600 8E1" in "".join(lines)


def test_rk512_is_served_from_memory(serve):
    plc = serve("--rk512")
    with plc.open() as line:
        exchange(line, b"\x02", b"\x10")
        exchange(line, bytes.fromhex("00 00 41 44 05 01 00 01 FF FF AB CD 10 03 75"), b"\x10\x02")
        exchange(line, b"\x10", bytes.fromhex("00 00 00 00 10 03 13"))
        line.write(b"\x10")
    plc.wait_for("RK512: SEND DB5.DW1")
    assert plc.steps({"app.writes": "DB5.DW1"}, {"check": {"DB5.DW1": 0xABCD}})["ok"]
