#!/usr/bin/python3
"""Reads a panel meter's value, and sets its first limit 100 above that.

Usage: read_meter.py PORT ADDRESS
"""

import sys

import serial

TRIES = 3


def ask(port: serial.Serial, address: int, parameter: str, value: int | None = None) -> int:
    """Reads the parameter or, with a value, writes it."""
    head = f"L{address:02X}{parameter}"
    request = head + ("?" if value is None else f"{value & 0xFFFFF:05X}") + "*"
    for _ in range(TRIES):
        port.write(request.encode())
        answer = port.read_until(b"*").decode(errors="replace")
        if len(answer) == 11 and answer.startswith(head):
            break
    else:
        sys.exit("the meter does not answer")
    if answer[9] != "A":
        sys.exit(f"the meter refuses with {answer[4:9]}")
    number = int(answer[4:9], 16)
    return number - 0x100000 if number >= 0x80000 else number


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    line = serial.Serial(sys.argv[1], 9600, serial.SEVENBITS, serial.PARITY_EVEN, timeout=2)
    shown = ask(line, int(sys.argv[2]), ":")
    print("the meter shows", shown)
    ask(line, int(sys.argv[2]), "E", shown + 100)
