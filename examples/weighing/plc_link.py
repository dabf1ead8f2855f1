"""The receiving half of 3964R, with nothing but Python's own library."""

import os
import select
import termios
import tty
from collections.abc import Iterator

STX, ETX, DLE, NAK = 0x02, 0x03, 0x10, 0x15
ZVZ = 0.22


class PlcLink:
    """A serial port at 9600 8E1. Its methods raise OSError once the port has gone."""

    def __init__(self, path: str) -> None:
        self.fd = os.open(path, os.O_RDWR | os.O_NOCTTY)
        tty.setraw(self.fd)
        settings = termios.tcgetattr(self.fd)
        settings[tty.CFLAG] |= termios.PARENB | termios.CLOCAL
        settings[tty.ISPEED] = settings[tty.OSPEED] = termios.B9600
        try:
            termios.tcsetattr(self.fd, termios.TCSANOW, settings)
        except termios.error:
            pass  # A PTY may refuse parity.

    def close(self) -> None:
        os.close(self.fd)

    def read(self, timeout: float | None) -> int | None:
        if not select.select([self.fd], [], [], timeout)[0]:
            return None
        if not (data := os.read(self.fd, 1)):
            raise OSError("the port has gone")
        return data[0]

    def write(self, byte: int) -> None:
        os.write(self.fd, bytes([byte]))

    def read_block(self) -> bytes | None:
        """Reads to the block's end, and gives its data unless it is bad."""
        data, bcc, after_dle, good = bytearray(), 0, False, True
        while (byte := self.read(ZVZ)) is not None:
            bcc ^= byte
            if after_dle and byte == ETX:
                return bytes(data) if self.read(ZVZ) == bcc and good else None
            good = good and (not after_dle or byte == DLE)
            after_dle = not after_dle and byte == DLE
            if not after_dle:
                data.append(byte)
        return None

    def telegrams(self) -> Iterator[bytes]:
        """The PLC gets its DLE only once the caller has dealt with the telegram."""
        while True:
            byte = self.read(None)
            if byte == STX:
                self.write(DLE)
                if (data := self.read_block()) is not None:
                    yield data
                self.write(NAK if data is None else DLE)
            elif byte != NAK:
                while self.read(ZVZ) is not None:
                    pass
                self.write(NAK)
