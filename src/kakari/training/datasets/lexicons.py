"""Public lexicons as teachers: which words they call synonyms, and which opposites."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path

from kakari.protocol.errors import InputError
from kakari.text.kana import KANJI
from kakari.text.tables import read_rows
from kakari.training.datasets.edict import Headword, read_edict
from kakari.training.synonyms.opposites import Opposites, bare


def read_synonym_groups(folder: Path) -> dict[str, set[str]]:
    """Each word's groups in SudachiDict's synonyms and synsets in WordNet."""
    groups: defaultdict[str, set[str]] = defaultdict(set)
    for name in "sudachi-synonyms", "wordnet-wiktionary-ja":
        for cells in _rows(folder, name):
            groups[bare(cells[-1])].add(cells[0])
    return groups


def read_headwords(folder: Path) -> Iterator[Headword]:
    """EDICT's, if the folder has it."""
    for path in sorted(folder.glob("edict*"))[:1]:
        yield from read_edict(path)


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
