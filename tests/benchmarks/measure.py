"""Measures the figures of docs/performance.md, each beside its baseline.

usage: measure.py BIN_FOLDER [FIGURE...]
"""

import json
import os
import re
import socket
import statistics
import subprocess
import sys
import tempfile
import time
import tty
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

BIN = Path(sys.argv[1]).resolve()
RKT = "DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 {}; END"
BITS_PER_CHARACTER = 11


def report(figure: str, result: str, target: str, is_met: bool) -> None:
    print(f"{'ok  ' if is_met else 'MISS'}  {figure}: {result}  [{target}]", flush=True)


def seconds(*command: object) -> float:
    start = time.perf_counter()
    subprocess.run([str(part) for part in command], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def run_time(path: Path) -> float:
    return statistics.median(seconds(BIN / "si2emu", "run", "-q", path) for _ in range(5))


def write(path: Path, text: str) -> Path:
    path.write_text(text)
    return path


@contextmanager
def serve(*arguments: str) -> Iterator[tuple[int, str]]:
    """Gives the process and the port's address."""
    with subprocess.Popen(
        [str(BIN / "si2emu"), "serve", "--json", "--quiet", *arguments], stdout=subprocess.PIPE
    ) as process:
        try:
            assert process.stdout is not None
            yield process.pid, json.loads(process.stdout.readline())["port"]
        finally:
            process.terminate()


def without_delay(connection: socket.socket) -> int:
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return connection.detach()


def open_port(address: str) -> int:
    if not address.startswith("/"):
        host, port = address.rsplit(":", 1)
        return without_delay(socket.create_connection((host, int(port))))
    descriptor = os.open(address, os.O_RDWR | os.O_NOCTTY)
    tty.setraw(descriptor)
    return descriptor


def status(pid: int, field: str) -> list[int]:
    """Of each thread."""
    return [
        int(value)
        for task in Path(f"/proc/{pid}/task").iterdir()
        for value in re.findall(rf"{field}:\s*(\d+)", (task / "status").read_text())
    ]


def echo_rate(descriptor: int, count: int) -> float:
    command = [str(BIN / "si2emu-peer"), "client", str(count)]
    return count / float(subprocess.check_output(command, stdin=descriptor))


def bare_rate(port: str, count: int) -> float:
    if port == "pty":
        plc, client = os.openpty()
        tty.setraw(client)
    else:
        with socket.create_server(("127.0.0.1", 0)) as server:
            client = without_delay(socket.create_connection(server.getsockname()))
            plc = without_delay(server.accept()[0])
    with subprocess.Popen(
        [str(BIN / "si2emu-peer"), "plc", str(count)], stdin=plc, stdout=subprocess.DEVNULL
    ):
        rate = echo_rate(client, count)
    os.close(plc)
    os.close(client)
    return rate


def echo(_: Path) -> None:
    for port in "pty", "tcp:0":
        with serve("--fast", "--port", port) as (_pid, address):
            client = open_port(address)
            rounds = [(echo_rate(client, 3000), bare_rate(port, 3000)) for _ in range(7)]
            os.close(client)
        ours, bare = (statistics.median(rates) for rates in zip(*rounds))
        report(
            f"echo on {port[:3]}",
            f"{ours:,.0f} telegrams/s, bare {bare:,.0f}: {ours / bare:.2f}",
            "0.9",
            ours / bare >= 0.9,
        )


def virtual(folder: Path) -> None:
    for size, count, target in (64, 100_000, 30_000), (1024, 10_000, 50_000):
        path = write(
            folder / "line.yaml",
            f"""
plc: {{db1: "{RKT.format('')}"}}
steps:
  - repeat: {count}
    steps: [pc.send: &data {{repeat: {size}, of: "41"}}, pc.sent: ok, plc.receive: *data]
""",
        )
        # STX, DLE, the data, DLE ETX BCC, and DLE. The firmware's time is not counted.
        wire = count * (size + 6) * BITS_PER_CHARACTER / 9600
        taken = run_time(path)
        report(
            f"{size} bytes in virtual time",
            f"{wire:,.0f} s of a full line in {taken:.2f} s: {wire / taken:,.0f} times",
            f"{target:,}",
            wire / taken >= target,
        )


def scenarios(folder: Path) -> None:
    times = []
    for count in 1000, 10_000:
        for number in range(count):
            write(
                folder / f"{number}.yaml",
                f"""
plc: {{db1: "{RKT.format('')}"}}
steps: [pc.send: &data {{text: "No. {number}"}}, plc.receive: *data,
        plc.send: 4F 4B, pc.receive: 4F 4B]
""",
            )
        times.append(run_time(folder))
    report("1,000 scenarios", f"{times[0]:.2f} s", "1 s", times[0] < 1)
    ratio = times[1] / times[0]
    report(
        "10,000 scenarios", f"{times[1]:.2f} s: {ratio:.1f} times as long", "about 10", ratio < 12
    )


def pacing(folder: Path) -> None:
    for baud in 9600, 1200:
        path = write(
            folder / "block.yaml",
            f"""
plc: {{db1: "{RKT.format(f'BDR {baud} ')}"}}
steps: [plc.send: {{repeat: 1024, of: "41"}}]
""",
        )
        with serve(str(path)) as (_pid, address):
            client = open_port(address)
            os.read(client, 1)
            start = time.perf_counter()
            os.write(client, b"\x10")
            character = BITS_PER_CHARACTER / baud
            count, delays = 1, []
            while count < 1028:
                count += len(os.read(client, 2048))
                delays.append(time.perf_counter() - start - count * character)
            os.close(client)
        error = delays[-1] / (count * character)
        drift = statistics.median(delays[-20:]) - statistics.median(delays[:20])
        report(
            f"pacing at {baud}",
            f"{error:+.3%} of the wire's {count * character:.3f} s, drift {drift * 1000:+.2f} ms",
            "1 %, under a character",
            abs(error) < 0.01 and abs(drift) < character,
        )


def startup(_: Path) -> None:
    def once() -> float:
        start = time.perf_counter()
        with serve():
            return time.perf_counter() - start

    ours = statistics.median(once() for _ in range(21))
    bare = statistics.median(seconds("true") for _ in range(21))
    report(
        "start to ready", f"{ours * 1000:.1f} ms, `true` {bare * 1000:.1f} ms", "20 ms", ours < 0.02
    )


def idle(_: Path) -> None:
    with serve() as (pid, _address):
        time.sleep(1)
        before = sum(status(pid, "ctxt_switches"))
        time.sleep(5)
        wakes = sum(status(pid, "ctxt_switches")) - before
        megabytes = status(pid, "VmRSS")[0] / 1000
    report(
        "idle",
        f"{wakes} wake-ups in 5 s, {megabytes:.1f} MB",
        "0, 15 MB",
        wakes == 0 and megabytes < 15,
    )


def memory(_: Path) -> None:
    with serve("--fast", "--port", "tcp:0") as (pid, address):
        client = open_port(address)
        sizes = []
        for count in 100_000, 900_000:
            echo_rate(client, count)
            sizes.append(status(pid, "VmRSS")[0] / 1000)
        os.close(client)
    report(
        "memory",
        f"{sizes[0]:.1f} MB after 100,000 telegrams, {sizes[1]:.1f} MB after a million",
        "flat",
        sizes[1] - sizes[0] < 0.5,
    )


def step5(folder: Path) -> None:
    mix = [
        "U E 1.0",
        "UN M 2.1",
        "O A 3.2",
        "= M 4.0",
        "L MW 10",
        "L KF +3",
        "+F",
        "T DW 0",
        "L DW 1",
        ">F",
        "S M 4.1",
        "U T 1",
    ]
    body = "".join(f":{statement}\n" for statement in mix * 400)
    program = write(folder / "mix.awl", f"DB 2\n1: KH = 0;\nOB 1\n:A DB 2\n{body}:BE\n")
    path = write(
        folder / "mix.yaml", "plc: {program: mix.awl}\nsteps: [wait: 100s, check: {mode: RUN}]"
    )
    rate = (len(mix) * 400 + 2) * 10_000 / run_time(path) / 1e6
    report("STEP 5", f"{rate:.0f} million statements/s", "150", rate >= 150)

    with serve("--program", str(program)) as (pid, _address):
        time.sleep(10)
        ticks = sum(map(int, Path(f"/proc/{pid}/stat").read_text().split()[13:15]))
    share = ticks / os.sysconf("SC_CLK_TCK") / 10
    report("a full cycle in real time", f"{share:.1%} of a core", "2 %", share < 0.02)


FIGURES: list[Callable[[Path], None]] = [
    echo,
    virtual,
    scenarios,
    pacing,
    startup,
    idle,
    step5,
    memory,
]

if __name__ == "__main__":
    by_name = {figure.__name__: figure for figure in FIGURES}
    for name in sys.argv[2:] or by_name:
        if name not in by_name:
            sys.exit(f"there is no figure {name}, only {', '.join(by_name)}")
        with tempfile.TemporaryDirectory() as scratch:
            by_name[name](Path(scratch))
