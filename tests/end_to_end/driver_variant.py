"""Runs the example 3964R station with pieces of its source replaced.

Usage: driver_variant.py PORT SETTINGS [OLD NEW]...
"""

import sys
from pathlib import Path

source = (Path(__file__).parents[2] / "scenarios/python/echo_3964r.py").read_text()
port, settings, *changes = sys.argv[1:]
for old, new in zip(changes[::2], changes[1::2]):
    assert source.count(old) == 1, f"{old!r} is not in the example exactly once"
    source = source.replace(old, new)
sys.argv = ["echo", port]
exec(source.replace("PARITY_EVEN))", f"PARITY_EVEN), {settings})"))
