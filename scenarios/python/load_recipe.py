#!/usr/bin/python3
"""A whole small application: it loads a recipe into the PLC, starts the batch, and reads it back.

Usage: load_recipe.py PORT
It uses the station of echo_3964r.py as its 3964R driver, and passes `si2emu stress`.
"""

import sys
import time
from select import select

import serial
from echo_3964r import Station

ANSWER_TIME = 6.0  # The PLC may need QVZ and a repetition to get its answer through.
RECIPE = {1: 180, 2: 16, 3: 4099}  # Temperature, minutes and grams.


def ask(station: Station, request: bytes) -> bytes:
    """Gives the answer's data. An answer begins with the same two bytes as its request."""
    if not station.send(request):
        sys.exit("the PLC does not take the request")
    give_up = time.monotonic() + ANSWER_TIME
    while (time_left := give_up - time.monotonic()) > 0:
        if not station.inbox and select([station.port], [], [], time_left)[0]:
            station.listen()
        # 3964R can deliver a telegram twice, so an old answer is passed over.
        if station.inbox and (answer := station.inbox.popleft())[:2] == request[:2]:
            return answer[2:]
    sys.exit("the PLC does not answer")


def load_recipe(station: Station) -> None:
    for number, value in RECIPE.items():
        if ask(station, bytes([ord("W"), number]) + value.to_bytes(2, "big")) != b"OK":
            sys.exit(f"the PLC refuses the value {number}")
    ask(station, b"GO")
    print("the batch runs at", int.from_bytes(ask(station, b"R\x01"), "big"), "degrees")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    load_recipe(Station(serial.Serial(sys.argv[1], 9600, parity=serial.PARITY_EVEN)))
