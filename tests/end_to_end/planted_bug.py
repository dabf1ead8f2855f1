"""Runs the example application with pieces of its source, or of its driver's, replaced.

Usage: planted_bug.py PORT [OLD NEW]...
"""

import sys
from pathlib import Path

folder = Path(__file__).parents[2] / "scenarios/python"
source = ((folder / "echo_3964r.py").read_text().split("if __name__")[0]
          + (folder / "load_recipe.py").read_text().replace("from echo_3964r import Station", ""))
port, *changes = sys.argv[1:]
for old, new in zip(changes[::2], changes[1::2]):
    assert source.count(old) == 1, f"{old!r} is not in the examples exactly once"
    source = source.replace(old, new)
sys.argv = ["load_recipe", port]
exec(source)
