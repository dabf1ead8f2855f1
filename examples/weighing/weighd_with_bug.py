#!/usr/bin/env python3
"""The same as weighd.py, with a common bug: it stores every telegram that it accepts."""

import sqlite3

import weighd


def store_always(database: sqlite3.Connection, number: int, grams: int) -> None:
    database.execute("insert into weights values (?, ?)", (number, grams))


if __name__ == "__main__":
    weighd.main(store_always)
