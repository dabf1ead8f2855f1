"""A 3964R program made of the example's station, a few verbs, and the lines that it is given.

Usage: small_app.py PORT CODE [OLD NEW]...
"""

import sys
import time
from pathlib import Path
from select import select

import serial

port, code, *changes = sys.argv[1:]
source = (Path(__file__).parents[2] / "scenarios/python/echo_3964r.py").read_text()
for old, new in zip(changes[::2], changes[1::2]):
    assert source.count(old) == 1, f"{old!r} is not in the example exactly once"
    source = source.replace(old, new)
example = {}
exec(source.split("if __name__")[0], example)
station = example["Station"](serial.Serial(port, 9600, parity="E"))
send = station.send


def receive(limit=1e6):
    give_up = time.monotonic() + limit
    while not station.inbox and (left := give_up - time.monotonic()) > 0:
        if select([station.port], [], [], left)[0]:
            station.listen()
    return station.inbox.popleft() if station.inbox else None


def ask(request, limit=5):
    return send(request) and receive(limit)


def idle(seconds=1e6):
    give_up = time.monotonic() + seconds
    while (left := give_up - time.monotonic()) > 0:
        receive(left)


exec(code)
