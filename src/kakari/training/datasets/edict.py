"""Read EDICT: lines of `word [reading] /(tags) gloss/gloss/`."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from kakari.protocol.errors import InputError
from kakari.text.files import read_lines

_LINE = re.compile(r"(\S+) (?:\[(\S+)\] )?/(.*)")
_TAGS = re.compile(r"\(([\w,-]+)\)")


class Headword(NamedTuple):
    spelling: str
    reading: str
    tags: frozenset[str]  # of all its senses: n, exp, adj-i, uk (usually kana), P (common)...

    @property
    def spellings(self) -> set[str]:
        return {self.spelling, self.reading} if "uk" in self.tags else {self.spelling}


def read_edict(path: Path) -> Iterator[Headword]:
    for number, line in enumerate(read_lines(path), 1):
        if match := _LINE.fullmatch(line.strip()):
            spelling, reading, senses = match.groups()
            yield Headword(spelling, reading or spelling, frozenset(",".join(_TAGS.findall(senses)).split(",")))
        elif line.strip():
            raise InputError(f"{path}:{number}: expected `word [reading] /gloss/`")
