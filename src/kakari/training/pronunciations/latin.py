"""Words in Latin letters: the listed ones, and what tells romaji from English."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from kakari.models.morphology.pronunciations import Entry, Kind
from kakari.models.reading.romaji import from_romaji, without_length
from kakari.text.kana import FULL_WIDTH, KANJI, lengthened, pronounceable
from kakari.training.datasets.edict import Headword

_TERM = re.compile("(?=.*[Ａ-Ｚａ-ｚ])[Ａ-Ｚａ-ｚ０-９＆．＋＃／－’＇]{2,}")
_GLOSS_WORD = re.compile("[A-Za-z]{3,}")


def listed_terms(headwords: Iterable[Headword]) -> dict[str, str]:
    """Acronyms and brands. A common reading is preferred, then a regular one, then the first."""
    best: dict[str, tuple[tuple[bool, bool], str]] = {}
    for word in headwords:
        if _TERM.fullmatch(word.spelling) and word.reading != word.spelling:
            rank = "P" in word.tags, "ik" not in word.tags
            if word.spelling not in best or rank > best[word.spelling][0]:
                best[word.spelling] = rank, pronounceable(word.reading)
    return {spelling: reading for spelling, (_, reading) in best.items()}


def english_like_romaji(headwords: Iterable[Headword]) -> Iterator[tuple[str, Entry]]:
    """The words of the glosses that could be romaji, less those that ever spell the Japanese word that they gloss."""
    english, japanese = Counter[str](), set()
    for word in headwords:
        is_native = bool(KANJI.search(word.spelling)) or word.spelling < "ァ"
        for gloss in _GLOSS_WORD.findall(word.definition):
            if kana := from_romaji(gloss):
                if is_native and _skeleton(kana) == _skeleton(word.reading):
                    japanese.add(gloss.lower())
                elif gloss.islower() or not is_native:
                    english[gloss.lower()] += 1
    return ((word.translate(FULL_WIDTH), Entry(Kind.ENGLISH, "")) for word in english.keys() - japanese)


def long_vowels(frequencies: Mapping[str, int]) -> Iterator[tuple[str, Entry]]:
    """The commonest name behind each spelling in romaji, by their readings' `frequencies`: Sato is サトー."""
    names = {_skeleton(kana): lengthened(kana) for kana in sorted(frequencies, key=frequencies.__getitem__)}
    return ((skeleton, Entry(Kind.ROMAJI, reading)) for skeleton, reading in names.items())


def _skeleton(kana: str) -> str:
    return without_length(lengthened(kana))
