"""Leave part of the data out, by its text alone, so that every command agrees on which part."""

import zlib
from typing import NamedTuple


class Fold(NamedTuple):
    number: int  # from 1
    of: int

    def holds(self, text: str) -> bool:
        return zlib.crc32(text.encode()) % self.of + 1 == self.number

    def __str__(self) -> str:
        return f"{self.number}/{self.of}"
