import os
import select
import statistics
import subprocess
import termios
import tty
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import serial
from support import DLE, PATIENCE, PLC, SI2EMU, STX, echo_ok, exchange, python, si2emu

CHECK = "steps:\n- check: {mode: RUN}\n"


def test_rfc2217_carries_data_break_and_settings(serve):
    plc = serve("--fast", "--port", "rfc2217:0")
    with serial.serial_for_url(f"rfc2217://{plc.port}", 4800, timeout=PATIENCE) as line:
        exchange(line, STX, DLE)
        plc.wait_for("set to 4800 baud, no parity, but the PLC to 9600 8E1")
        exchange(line, b"\xff\x10\x03\xec", DLE + STX)
        exchange(line, DLE, b"\xff\x10\x03\xec")
        line.write(DLE)
        line.break_condition = True
        plc.wait_for("KBE: 1BH (BREAK)")
        assert line.cts


def test_a_pty_client_at_the_wrong_format_is_named(serve):
    plc = serve("--fast")
    with plc.open(baudrate=1200, parity="O", stopbits=2) as line:
        echo_ok(line)
    plc.wait_for("set to 1200 baud, odd parity, but the PLC to 9600 8E1")


def test_a_run_shows_that_finding_even_if_it_passes(scenario):
    app = python("port = serial.Serial(sys.argv[1], 300)\nport.write(b'\\2')\nport.read()")
    run = si2emu("run", scenario(PLC), "--", *app)
    assert run.returncode == 0 and "port-settings: the client is set to 300 baud" in run.stdout


def test_pyserial_at_8e1_can_change_its_timeout_while_open(serve):
    with serve("--fast").open() as line:
        for extra in range(50):
            echo_ok(line)
            line.timeout = PATIENCE + extra


@pytest.mark.parametrize("delivery, timing, typical", [
    ("uart", "real", 8), ("bytes", "real", 1), ("bytes", "fast", 1), ("burst", "real", 400)])
def test_delivery_decides_how_much_one_read_gets(serve, scenario, delivery, timing, typical):
    plc = serve(scenario(f"{PLC}delivery: {delivery}\ntiming: {timing}"))
    sizes = []
    with plc.open() as line:
        plc.wait_for("a client has opened")
        with ThreadPoolExecutor() as pool:
            pool.submit(plc.steps, {"wire.inject": {"counting": 400}})
            while sum(sizes) < 400:
                assert select.select([line], [], [], PATIENCE)[0]
                sizes.append(len(os.read(line.fileno(), 1000)))
    # A reader that is kept waiting finds several pieces together.
    assert statistics.mode(sizes) == typical


def test_a_second_tcp_client_takes_the_place_of_the_first(serve):
    plc = serve("--fast", "--port", "tcp:0")
    with plc.connect() as first, plc.open() as second:
        assert first.recv(1) == b""
        echo_ok(second)


@pytest.mark.parametrize("size, arrives", [(300, True), (20_000, False)])
def test_a_tcp_client_waits_only_for_a_short_rest_of_the_last_one(serve, size, arrives):
    plc = serve("--port", "tcp:0", "--quiet")
    with plc.connect() as first:
        first.sendall(b"x" * size)
        assert plc.steps({"app.expect": "78"})["ok"]
    with plc.connect() as second:
        second.sendall(b"y")
        assert plc.steps({"app.expect": "79", "ignoring": "78"})["ok"]
    count = plc.get("/v1/state")["counters"]["bytes_received"]
    assert count == size + 1 if arrives else count < 2000
    assert ("is lost" in str(plc.get("/v1/trace"))) != arrives


def test_a_serial_device_is_set_to_the_format_of_the_plc(serve, tmp_path):
    (tmp_path / "db1").write_text("DB1 ASC: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB1 KBE MB2 "
                                  "MOD 1 BDR 2400 DF 2 ML 1 ; END")
    cable, device = os.openpty()
    serve("--db1", tmp_path / "db1", "--echo", "--port", f"serial:{os.ttyname(device)}")
    _, _, control, _, _, speed, _ = termios.tcgetattr(device)
    assert speed == termios.B2400 and control & termios.CSTOPB
    os.write(cable, b"\xff")
    assert select.select([cable], [], [], PATIENCE)[0] and os.read(cable, 9) == b"\xff"
    os.close(cable)
    os.close(device)


@pytest.mark.parametrize("shim, status", [([], 1), (["--shim"], 0)])
def test_the_shim_makes_modem_lines_and_parity_work(scenario, shim, status):
    app = python("port = serial.Serial(sys.argv[1], parity='E', bytesize=7)\n"
                 "port.rts = False\nassert port.cts\n"
                 "for timeout in range(500): port.timeout = timeout")
    assert si2emu("run", scenario(CHECK), *shim, "--", *app).returncode == status


def test_the_shim_leaves_other_terminals_alone(scenario):
    app = python("serial.Serial(os.ttyname(os.openpty()[1])).cts")
    run = si2emu("run", scenario(CHECK), "--shim", "--", *app)
    assert run.returncode == 1 and "Inappropriate ioctl" in run.stdout


def test_the_report_names_the_shim_when_app_misses_it(scenario):
    run = si2emu("run", scenario(CHECK), "--", *python("serial.Serial(sys.argv[1]).cts"))
    assert run.returncode == 1 and "--shim provides them" in run.stdout
    assert "--shim" not in si2emu("run", scenario(CHECK), "--", *python("sys.exit(1)")).stdout


@pytest.mark.parametrize("settings, wrong", [
    ("parity='E'", None), ("parity='E', stopbits=2", None), ("parity='N'", "no parity"),
    ("parity='E', bytesize=7", "7 data bits"), ("parity='M'", "mark parity")])
def test_with_the_shim_parity_and_data_size_are_compared(scenario, settings, wrong):
    app = python(f"port = serial.Serial(sys.argv[1], {settings})\nport.write(b'\\2')\nport.read()")
    run = si2emu("run", scenario(PLC), "--shim", "--", *app)
    assert f"client is set to {wrong}, but" in run.stdout if wrong else "set to" not in run.stdout


def test_the_format_of_a_client_with_the_shim_is_not_blamed_on_the_next(serve):
    plc = serve("--fast")
    shim = Path(SI2EMU).parents[1] / "lib/si2emu/libsi2emu-shim.so"
    first = python("serial.Serial(sys.argv[1], bytesize=7)")[:-1] + [plc.port]
    subprocess.run(first, env={"SI2EMU_PORT": plc.port, "LD_PRELOAD": str(shim)}, check=True)
    plc.wait_for("has closed the port")
    with plc.open() as line:
        echo_ok(line)
    assert "is set to" not in str(plc.get("/v1/trace"))


def test_an_rfc2217_purge_does_not_wait_behind_data(serve):
    plc = serve("--port", "rfc2217:0")
    with serial.serial_for_url(f"rfc2217://{plc.port}", parity="E") as line:
        line.write(b"x" * 200_000)  # That is almost four minutes on the line.
        line.reset_output_buffer()
        line.write(b"y")
        assert plc.steps({"app.expect": "79", "ignoring": "78"})["ok"]
    assert plc.get("/v1/state")["counters"]["bytes_received"] < 20_000


def test_an_adapter_that_refuses_the_format_is_named(serve):
    cable, device = os.openpty()
    plc = serve("--port", f"serial:{os.ttyname(device)}")
    plc.wait_for("does not take 9600 8E1, and works with no parity")
    os.close(cable)
    os.close(device)


def test_an_unplugged_adapter_is_opened_again(serve, tmp_path):
    def plug_in():
        cable, device = os.openpty()
        tty.setraw(device)
        (tmp_path / "adapter").symlink_to(os.ttyname(device))
        return cable, device

    adapter = plug_in()
    plc = serve("--fast", "--port", f"serial:{tmp_path}/adapter")
    for _ in range(2):
        plc.wait_for("a client has opened")
        os.write(adapter[0], STX)
        assert select.select([adapter[0]], [], [], PATIENCE)[0]
        assert os.read(adapter[0], 1) == DLE
        plc.wait_for("NAK")
        (tmp_path / "adapter").unlink()
        for fd in adapter:
            os.close(fd)
        plc.wait_for("adapter has gone")
        adapter = plug_in()
