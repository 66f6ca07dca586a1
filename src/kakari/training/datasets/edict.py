"""Read EDICT: lines of `word [reading] /(tags) gloss/gloss/`."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from kakari.protocol.errors import InputError
from kakari.text.files import read_lines

_LINE = re.compile(r"(\S+) (?:\[(\S+)\] )?/(.*)")
_TAGS = re.compile(r"\(([\w,-]+)\)")
_LEADING_TAGS = re.compile(r"(?:\([\w,:-]+\) ?|\{\w+\} )*")
_SENSE_NUMBER = re.compile(r"\(\d+\)")


class Sense(NamedTuple):
    tags: frozenset[str]
    glosses: list[str]


class Headword(NamedTuple):
    spelling: str
    reading: str
    tags: frozenset[str]  # of all its senses: n, exp, adj-i, uk (usually kana), P (common)...
    definition: str  # as the line has it

    @property
    def spellings(self) -> set[str]:
        return {self.spelling, self.reading} if "uk" in self.tags else {self.spelling}

    def senses(self) -> list[Sense]:
        """In the dictionary's order, which puts the commonest first."""
        senses: list[Sense] = []
        for field in self.definition.split("/"):
            gloss = _LEADING_TAGS.sub("", field, count=1)
            tags = field.removesuffix(gloss)
            if not senses or _SENSE_NUMBER.search(tags):
                senses.append(Sense(_tags_in(tags), []))
            if gloss:
                senses[-1].glosses.append(gloss)
        return senses


def read_edict(path: Path) -> Iterator[Headword]:
    for number, line in enumerate(read_lines(path), 1):
        if match := _LINE.fullmatch(line.strip()):
            spelling, reading, definition = match.groups()
            yield Headword(spelling, reading or spelling, _tags_in(definition), definition)
        elif line.strip():
            raise InputError(f"{path}:{number}: expected `word [reading] /gloss/`")


def _tags_in(text: str) -> frozenset[str]:
    return frozenset(",".join(_TAGS.findall(text)).split(","))
