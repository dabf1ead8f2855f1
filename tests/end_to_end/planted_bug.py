"""Runs an example application with pieces of its source, or of its driver's, replaced.

Usage: planted_bug.py EXAMPLE PORT [OLD NEW]...
"""

import sys
from pathlib import Path

example, port, *changes = sys.argv[1:]
folder = Path(__file__).parents[2] / "scenarios/python"
source = ((folder / "echo_3964r.py").read_text().split("if __name__")[0]
          + (folder / example).read_text().replace("from echo_3964r import Station", ""))
for old, new in zip(changes[::2], changes[1::2]):
    assert source.count(old) == 1, f"{old!r} is not in the examples exactly once"
    source = source.replace(old, new)
sys.argv = [example, port]
exec(source)
