"""Rows for MeCab of adjectives as they are said among friends: さむい is さみー, and いたい いてー."""

import csv
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from kakari.models.morphology.unidic import Tagger
from kakari.text.kana import KANJI, to_hiragana, to_katakana
from kakari.training.datasets.edict import Headword

# -ai and -oi fuse to -ee, and -ui to -ii.
_FUSED = dict(zip("かがさざただなばまらこごそぞとどのぼもろ", "けげせぜてでねべめれ" * 2, strict=True))
_FUSED |= {"わ": "え", "や": "え", "よ": "え"} | dict(zip("くぐすずつぬぶむる", "きぎしじちにびみり", strict=True))
_LENGTHENED = {kana: ("い", "ぃ") if kana in "きぎしじちにびみり" else ("え", "ぇ") for kana in _FUSED.values()}
# Those with ー or a small kana can hardly be anything else. UniDic's own casual forms cost about as much as the rest.
_MARKED_COST, _PLAIN_COST = 6000, 8000
_POS, _FORM, _SPELLING, _PRONUNCIATION, _KANA, _FORM_KANA = 0, 5, 8, 9, 17, 19  # UniDic's fields


class _Entry(NamedTuple):
    left_context: str
    right_context: str
    cost: int
    fields: list[str]


def casual_rows(headwords: Iterable[Headword]) -> list[list[object]]:
    """For the common adjectives, the spellings that UniDic has no word for."""
    return [
        _row(spelling, kana, entry)
        for word in headwords
        if {"adj-i", "P"} <= word.tags and word.reading[-2:-1] in _FUSED
        for spelling, kana in _casual_spellings(word)
        if not _entries(spelling) and not _is_helper_verb(spelling[:-1])
        for entry in _entries(min(word.spellings))
        if entry.fields[_POS] == "形容詞" and to_hiragana(entry.fields[_KANA]) == word.reading
    ]


def _row(spelling: str, kana: str, standard: _Entry) -> list[object]:
    """Of two adjectives that sound alike, the commoner costs less."""
    cost = (_MARKED_COST if spelling[-1] in "ーぃぇ" else _PLAIN_COST) + standard.cost // 5
    said = {_SPELLING: spelling, _PRONUNCIATION: kana[:-1] + "ー", _KANA: kana, _FORM_KANA: kana}
    fields = [said.get(index, field) for index, field in enumerate(standard.fields)]
    return [spelling, standard.left_context, standard.right_context, cost, *fields]


def _is_helper_verb(spelling: str) -> bool:
    """くれー is nearly always くれ drawn out, and hardly ever 暗い."""
    return any(
        entry.fields[:2] == ["動詞", "非自立可能"] and entry.fields[_FORM] == "命令形" for entry in _entries(spelling)
    )


def _entries(spelling: str) -> list[_Entry]:
    lines = (line.partition("\t") for line in _tagger().lines(spelling))
    rows = csv.reader(row for surface, _, row in lines if surface == spelling)
    return [_Entry(left, right, int(cost), fields) for left, right, cost, *fields in rows]


@cache
def _tagger() -> Tagger:
    return Tagger("--all-morphs", "-F", r"%m\t%phl,%phr,%c,%H\n", "-U", r"\n")


def _casual_spellings(word: Headword) -> Iterator[tuple[str, str]]:
    """Each with its kana. Of 痛い: いてー, いてえ, いてぇ, 痛てー, 痛てぇ, 痛ぇ and 痛えー."""
    fused = _FUSED[word.reading[-2]]
    stem, (vowel, small) = word.reading[:-2] + fused, _LENGTHENED[fused]
    spellings = [stem + ending for ending in ("ー", vowel, small)] if len(stem) > 1 else []
    if KANJI.match(word.spelling[-2]):
        spellings += [word.spelling[:-1] + ending for ending in (fused + "ー", fused + small, small)]
        spellings += [word.spelling[:-1] + "えー"] if vowel == "え" else []
    elif KANJI.search(word.spelling):
        spellings += [word.spelling[:-2] + fused + ending for ending in ("ー", vowel, small)]
    return ((spelling, to_katakana(stem + vowel)) for spelling in dict.fromkeys(spellings))
