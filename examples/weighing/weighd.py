#!/usr/bin/env python3
"""Takes weighings from the PLC, and stores them in SQLite.

Usage: weighd.py INI-FILE
"""

import configparser
import sqlite3
import struct
import sys
import time
from collections.abc import Callable
from contextlib import closing

from plc_link import PlcLink

WEIGHING = struct.Struct(">hh")  # The running number, and the weight in grams.


def store_once(database: sqlite3.Connection, number: int, grams: int) -> None:
    """The PLC repeats a telegram if our DLE is lost, and only its number shows that."""
    last = database.execute("select number from weights order by rowid desc limit 1").fetchone()
    if last != (number,):
        database.execute("insert into weights values (?, ?)", (number, grams))


def main(store: Callable[[sqlite3.Connection, int, int], None]) -> None:
    config = configparser.ConfigParser(interpolation=None)
    if len(sys.argv) != 2 or not config.read(sys.argv[1]):
        sys.exit(__doc__)
    database = sqlite3.connect(config["weighd"]["database"], isolation_level=None)
    database.execute("create table if not exists weights (number, grams)")
    while True:
        try:
            with closing(PlcLink(config["weighd"]["port"])) as link:
                print("ready")
                for telegram in link.telegrams():
                    if len(telegram) == WEIGHING.size:
                        store(database, *WEIGHING.unpack(telegram))
        except OSError as error:
            print("trying again:", error)
            time.sleep(1)


if __name__ == "__main__":
    main(store_once)
