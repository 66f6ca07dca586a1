"""Public lexicons as teachers: which words they call synonyms, and which opposites."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path

from kakari.protocol.errors import InputError
from kakari.text.kana import KANJI
from kakari.text.tables import read_rows

_STEM = re.compile("([一-鿿]+)[ぁ-ん]{1,3}")


class Opposites:
    """Antonyms, and transitivity partners such as 上がる and 上げる."""

    def __init__(self, kanji: Iterable[str], words: Iterable[tuple[str, str]] = ()) -> None:
        self.kanji = set(kanji)  # pairs such as 増減, which carry over to words that no lexicon lists
        self._words = set(words)

    def holds(self, one: str, other: str) -> bool:
        if (one, other) in self._words or (one := bare(one), other := bare(other)) in self._words:
            return True
        if (
            one[:1] == other[:1]
            and (stem := _STEM.fullmatch(one))
            and (its := _STEM.fullmatch(other))
            and stem[1] == its[1]
        ):
            return True
        return any(a + b in self.kanji for a in one if a not in other for b in other if b not in one)


def bare(lemma: str) -> str:
    return lemma.removesuffix("する") if len(lemma) > 3 else lemma


def read_synonym_groups(folder: Path) -> dict[str, set[str]]:
    """Each word's groups in SudachiDict's synonyms and synsets in WordNet."""
    groups: defaultdict[str, set[str]] = defaultdict(set)
    for name in "sudachi-synonyms", "wordnet-wiktionary-ja":
        for cells in _rows(folder, name):
            groups[bare(cells[-1])].add(cells[0])
    return groups


def read_opposites(folder: Path) -> Opposites:
    rows = [[*cells, *[""] * 6] for cells in _rows(folder, "juman-categories")]
    spellings = {row[0]: [word.removesuffix("だ") for word in row[2].split("|")] for row in rows}
    partners, antonyms = (
        _both_ways((row[0], link.partition(":")[2]) for row in rows for link in row[column].split(";") if link)
        for column in (5, 6)
    )
    family: defaultdict[str, set[str]] = defaultdict(set)
    for one, other in partners:
        family[one].add(other)
    # 下がる is opposed to 上がる because 下げる is to 上げる.
    opposed = {pair for one, other in antonyms for pair in product({one, *family[one]}, {other, *family[other]})}
    words = (
        pair for one, other in partners | opposed for pair in product(spellings.get(one, ()), spellings.get(other, ()))
    )
    return Opposites(_opposed_kanji(antonyms), words)


def _opposed_kanji(antonyms: Iterable[tuple[str, str]]) -> list[str]:
    seen: Counter[str] = Counter()
    for pair in antonyms:
        one, other = (set(KANJI.findall(word)) for word in pair)
        if len(one - other) == len(other - one) == 1:
            seen["".join([*(one - other), *(other - one)])] += 1
    return list(seen)


def _both_ways(pairs: Iterable[tuple[str, str]]) -> set[tuple[str, str]]:
    return {pair for one, other in pairs for pair in ((one, other), (other, one))}


def _rows(folder: Path, name: str) -> Iterator[list[str]]:
    if not (files := sorted(folder.glob(f"{name}.tsv*"))):
        raise InputError(f"{folder}: no {name}.tsv")
    return (row.cells for row in read_rows(files[0]))
