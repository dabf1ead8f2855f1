#!/usr/bin/env python3
"""Usage: ring_host.py FILE

A host of the C1510, whose RAM is FILE. It copies the inputs of module 1 to the outputs of
module 2, until the first input byte is FFH.
"""

import mmap
import struct
import sys
import time

HOST_FLAGS, REQUEST, CARD_FLAGS, ANSWER = 0xC00, 0xC01, 0xD00, 0xD01
ERRORS, READY_MASK, REQUEST_MASK = 0xFFA, 0xFFD, 0xFFF
VALID, ACKNOWLEDGED = 0x80, 0x40
READ, EXCHANGE = 0x00, 0x10
NOWHERE = [0xFFFF] * 4
DATA = [0, 1, 2, 3]
TIMEOUT = 10.0


def wait_for(ram: mmap.mmap, offset: int, value: int) -> None:
    give_up = time.monotonic() + TIMEOUT
    while ram[offset] != value:
        if time.monotonic() > give_up:
            sys.exit(f"the card does not answer, and its errors are {ram[ERRORS]:02X}H")
        time.sleep(0.0005)


def call(ram: mmap.mmap, request: bytes) -> bytes:
    """Takes a function and its arguments, and gives the arguments of the answer."""
    ram[REQUEST:REQUEST + len(request) + 1] = bytes([len(request) + 1]) + request
    ram[HOST_FLAGS] = VALID
    wait_for(ram, CARD_FLAGS, ACKNOWLEDGED)
    ram[HOST_FLAGS] = 0
    wait_for(ram, CARD_FLAGS, VALID)
    answer = ram[ANSWER + 1:ANSWER + ram[ANSWER]]
    ram[HOST_FLAGS] = ACKNOWLEDGED
    wait_for(ram, CARD_FLAGS, 0)
    ram[HOST_FLAGS] = 0
    if answer[0] != request[0]:
        sys.exit(f"the card does not know the function {request[0]:02X}H")
    return answer[1:]


def set_up(ram: mmap.mmap) -> None:
    if (result := call(ram, b"\x01")) != b"\x00\x00\x02":
        sys.exit(f"the ring is not in order: {result.hex(' ')}")
    call(ram, b"\x0C")
    descriptors = struct.pack("<20H", 1, READ, *NOWHERE, *DATA, 2, EXCHANGE, *DATA, *NOWHERE)
    for part, content in (0, descriptors), (2, b""):
        if call(ram, bytes([0x10, 0, part, 1]) + content) != bytes([part, 0]):
            sys.exit("the card refuses the descriptor list")


def update(ram: mmap.mmap) -> None:
    for mask in 0x01, 0x00:
        ram[REQUEST_MASK] = mask
        wait_for(ram, READY_MASK, mask)


def main(path: str) -> None:
    with open(path, "r+b") as file, mmap.mmap(file.fileno(), 4096) as ram:
        set_up(ram)
        while ram[0] != 0xFF:
            update(ram)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
