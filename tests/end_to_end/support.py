import http.client
import json
import os
import re
import select
import socket
import subprocess
import sys
import time
from pathlib import Path

import serial

ROOT = Path(__file__).resolve().parents[2]
SI2EMU = os.environ.get("SI2EMU", str(ROOT / "build/bin/si2emu"))
CLIENT = [sys.executable, str(ROOT / "scenarios/python/client.py")]
IS_SANITIZED = re.search(b"__[at]san_init", Path(SI2EMU).read_bytes()) is not None
# Only a test that is failing ever waits this long.
PATIENCE = 60

STX, ETX, DLE, NAK = b"\x02", b"\x03", b"\x10", b"\x15"
RKT = "DB1 RKT: PAR DB202DW0 SF DB203DW0 EF DB204DW0 KBS MB100 KBE MB101 MOD 2 ; END"
PLC = f"plc:\n  db1: '{RKT}'\n"


def si2emu(*arguments, **options):
    options.setdefault("cwd", ROOT)
    options.setdefault("timeout", PATIENCE)
    return subprocess.run([SI2EMU, *map(str, arguments)], capture_output=True, text=True, **options)


def wait_until(condition):
    """For a condition that raises no event."""
    give_up = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < give_up
        os.sched_yield()


def python(code):
    """APP's command line for a few lines of Python, which find the port in sys.argv[1]."""
    return [sys.executable, "-c", "import os, signal, sys, serial\n" + code, "{port}"]


class Server:
    def __init__(self, process):
        self.process = process
        self.unread = b""
        self.expected_status = 0
        self.ready = json.loads(self.next_line())
        self.port = self.ready["port"]
        self.control = self.ready["control"]
        self.control_address = "127.0.0.1", int(self.control.rsplit(":", 1)[1])

    def request(self, method, path, body=None, headers={}):
        connection = http.client.HTTPConnection(*self.control_address, timeout=PATIENCE)
        connection.request(method, path, body, headers)
        return connection.getresponse()

    def http(self, *request):
        with self.request(*request) as response:
            return response.status, response.read().decode()

    def get(self, path):
        return json.loads(self.http("GET", path)[1])

    def steps(self, *steps):
        status, answer = self.http("POST", "/v1/steps", json.dumps(steps))
        assert status == 200, answer
        return json.loads(answer)

    def next_line(self):
        while b"\n" not in self.unread:
            assert select.select([self.process.stdout], [], [], PATIENCE)[0], "no output"
            chunk = os.read(self.process.stdout.fileno(), 1 << 16)
            assert chunk, "serve has ended"
            self.unread += chunk
        line, self.unread = self.unread.split(b"\n", 1)
        return line.decode()

    def wait_for(self, text):
        while text not in (line := self.next_line()):
            pass
        return line

    def open(self, **settings):
        url = self.port if self.port.startswith("/") else "socket://" + self.port
        return serial.serial_for_url(url, **{"parity": "E", "timeout": PATIENCE, **settings})

    def connect(self):
        host, port = self.port.rsplit(":", 1)
        return socket.create_connection((host, int(port)), PATIENCE)

    def stop(self):
        self.process.terminate()
        status = self.process.wait(PATIENCE)
        self.process.stdout.close()
        return status


def exchange(port, sent, expected):
    port.write(sent)
    assert port.read(len(expected)) == expected


def echo_ok(port):
    """One telegram to an echoing 3964R PLC, and back."""
    exchange(port, STX, DLE)
    exchange(port, b"OK\x10\x03\x17", DLE + STX)
    exchange(port, DLE, b"OK\x10\x03\x17")
    port.write(DLE)
