"""What EDICT, ENAMDICT and running text add to UniDic: whole words and names, and how usual each reading is.

The tables are tries of a spelling, a tab, and a fact about it. Spellings are normalised, and readings are katakana as
it is spelt (トウキョウ).
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import NamedTuple

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat, StoredModel

FORMAT = ModelFormat("pronunciations", 1)
_TABLES = ("entries", "usages", "topics", "single_words", "phrase_openings")
_PARTICLE = re.compile("[のをがにはともでへやかなたてだずぬざばし]")


class Kind(StrEnum):
    CORRECTION = "c"  # from a list that outranks the dictionaries
    COMMON_WORD = "W"
    WORD = "w"
    COMMON_SURNAME = "S"
    SURNAME = "s"
    GIVEN_NAME = "g"
    PROPER_NOUN = "p"  # a place, a whole person, an organisation
    ROMAJI = "r"  # Tokyo, whose spelling hides its long vowels
    ENGLISH = "e"  # take, which only looks like romaji; it has no reading


WORDS = (Kind.CORRECTION, Kind.COMMON_WORD, Kind.WORD)
UNLISTED, RARE, LISTED, COMMON = range(4)


class Entry(NamedTuple):
    kind: str
    kana: str


class Usage(NamedTuple):
    """How usual one reading of a word is. Counts are kept as their number of binary digits, at most 9."""

    standing: int = UNLISTED  # in EDICT
    in_text: int = 0
    as_first: int = 0  # part of EDICT's compounds
    as_later: int = 0


class Pronunciations:
    def __init__(self, stored: StoredModel) -> None:
        self.fingerprint = stored.fingerprint
        self._entries, self._usages, self._topics, single_words, openings = (
            StringIndex(stored.arrays[name]) for name in _TABLES
        )
        self.single_words = frozenset(single_words.strings())  # the spellings whose entry may overrule one token
        self.has_prefix = self._entries.has_prefix
        self.opens_phrase = openings.__contains__  # the same for a word and a particle's first kana, but far sooner

    def entries(self, spelling: str) -> list[Entry]:
        start = len(spelling) + 1
        return [Entry(key[start], key[start + 1 :]) for key in sorted(self._entries.starting_with(f"{spelling}\t"))]

    def usages(self, lemma: str) -> dict[str, Usage]:
        """By the stem of each reading. Empty for a word that can only be read one way."""
        start, stop = len(lemma) + 1, len(lemma) + 1 + len(Usage._fields)
        keys = sorted(self._usages.starting_with(f"{lemma}\t"), reverse=True)
        return {key[stop:]: _usage(key[start:stop]) for key in keys}

    def topics(self, lemma: str) -> list[str]:
        """JUMAN's categories and domains: 豆腐 is 人工物-食べ物 and 料理・食事."""
        return [key[len(lemma) + 1 :] for key in self._topics.starting_with(f"{lemma}\t")]


@cache
def _usage(digits: str) -> Usage:
    return Usage(*map(int, digits))


def as_arrays(
    entries: Sequence[tuple[str, Entry]], usages: Mapping[str, Mapping[str, Usage]], topics: Iterable[tuple[str, str]]
) -> dict[str, Array]:
    usage_keys = (
        f"{lemma}\t{''.join(map(str, usage))}{stem}" for lemma, stems in usages.items() for stem, usage in stems.items()
    )
    entry_keys = (f"{spelling}\t{kind}{kana}" for spelling, (kind, kana) in entries)
    single_words = (spelling for spelling, (kind, _) in entries if kind in (Kind.CORRECTION, Kind.COMMON_SURNAME))
    openings = (
        spelling[: kana.end()] for spelling, _ in entries for kana in _PARTICLE.finditer(spelling, 1, len(spelling) - 1)
    )
    tables = zip(_TABLES, [entry_keys, usage_keys, map("\t".join, topics), single_words, openings], strict=True)
    return {name: StringIndex.build(keys).array for name, keys in tables}


def load_pronunciations(folder: Path | None = None) -> Pronunciations:
    return Pronunciations(FORMAT.open(folder)) if folder else _shipped()


@cache
def _shipped() -> Pronunciations:
    return Pronunciations(FORMAT.open())
