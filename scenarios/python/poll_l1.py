#!/usr/bin/python3
"""Polls SINEC L1 slaves through an L1 controller, until each has reported, and thanks them.

Usage: poll_l1.py PORT SLAVE...
"""

import sys
import time

import serial

STX, ETX, ENQ, RUN = b"\x02", b"\x03", b"\x05", b"\x01"
REPORT_TIME = 10.0  # A controller that has lost its power answers on, but polls no slave.


def read(port: serial.Serial, count: int) -> bytes:
    data: bytes = port.read(count)
    if len(data) < count:
        sys.exit("the controller does not answer")
    return data


def request(port: serial.Serial, body: bytes) -> None:
    port.write(STX)
    if read(port, 1) != ENQ:
        sys.exit("the controller did not answer STX with ENQ")
    port.write(body + ETX)


def slaves_with_news(port: serial.Serial) -> set[int]:
    request(port, b"Z?31")
    bits = int.from_bytes(read(port, 9)[4:8], "big")
    return {slave for slave in range(1, 31) if bits >> slave & 1}


def fetch(port: serial.Serial, slave: int) -> bytes:
    request(port, b"D?%02d" % slave)
    length = int(read(port, 7)[4:6])
    return read(port, length + 1)[:-1]


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    waiting = {int(word) for word in sys.argv[2:]}
    with serial.Serial(sys.argv[1], 9600, timeout=5) as controller:
        request(controller, b"KMU" + b"".join(b"%02d" % n for n in [len(waiting), *waiting]))
        give_up = time.monotonic() + REPORT_TIME
        while waiting:
            if time.monotonic() > give_up:
                sys.exit(f"the slaves {sorted(waiting)} do not report")
            for station in sorted(slaves_with_news(controller) & waiting):
                print(f"slave {station}: {fetch(controller, station)!r}")
                request(controller, b"D!%02d06" % station + RUN + b"thanks")
                waiting.remove(station)
