#!/usr/bin/python3
"""A small RK512 client: it writes a table of 80 words to DB16, and reads it back.

Usage: write_rk512.py PORT
It uses the station of echo_3964r.py as its 3964R driver, and passes `si2emu stress`.
"""

import struct
import sys
import time
from select import select

import serial
from echo_3964r import Station

REACTION_TIME = 5.0
PART_SIZE = 128
TABLE = struct.pack(">80H", *range(1000, 1080))


def ask(station: Station, telegram: bytes) -> bytes:
    """Gives the data of the reaction."""
    if not station.send(telegram):
        sys.exit("the PLC does not take the command")
    station.inbox.clear()  # The last reaction comes again if our DLE for it was lost.
    give_up = time.monotonic() + REACTION_TIME
    while not station.inbox and (time_left := give_up - time.monotonic()) > 0:
        if select([station.port], [], [], time_left)[0]:
            station.listen()
    if not station.inbox:
        sys.exit("the PLC does not react")
    reaction = station.inbox.popleft()
    if reaction[:4] != telegram[:1] + bytes(3):
        sys.exit(f"the PLC reacts with {reaction[:4].hex(' ')}")
    return reaction[4:]


def job(station: Station, command: bytes, block: int, words: int, data: bytes = b"") -> bytes:
    """SEND is A, and FETCH is E. The job begins at DW0, and has no coordination flag."""
    header = bytes(2) + command + b"D" + struct.pack(">BBH", block, 0, words) + b"\xff\xff"
    fetched = b""
    for start in range(0, 2 * words, PART_SIZE):
        fetched += ask(station, header + data[start:start + PART_SIZE])
        header = b"\xff\x00" + command + b"D"
    return fetched


def write_table(station: Station) -> None:
    job(station, b"A", 16, len(TABLE) // 2, TABLE)
    if job(station, b"E", 16, len(TABLE) // 2) != TABLE:
        sys.exit("the PLC holds another table")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    write_table(Station(serial.Serial(sys.argv[1], 9600, parity=serial.PARITY_EVEN)))
