"""The readings that a word could have here, and the features that choose among them."""

from collections.abc import Container, Mapping, Sequence
from functools import lru_cache

import numpy as np

from kakari.models.core.arrays import Array, owners_of, ranges
from kakari.models.core.hashing import hashed, joined, spread
from kakari.models.morphology.unidic import Entry, homographs_of
from kakari.models.reading.words import EDGE, Spoken
from kakari.text.kana import KANJI, sounds, voiced

_JOINING = ("名詞", "接頭辞", "接尾辞")
_TOPICAL, _WINDOW = ("名詞-普通名詞", "動詞-一般", "形容詞"), 4  # カレー near 辛い

Doubt = tuple[Sequence[Spoken], int, Sequence[Entry]]  # a sentence, one of its words, and the options for that


class Homographs:
    def __init__(self, learned: Mapping[str, Sequence[str]], contested: Container[str] | None = None) -> None:
        """`learned` has, by spelling, the readings that only training has seen.

        Given the `contested` spellings, which MeCab has been seen to misread, it is trusted on all others but single
        kanji. That saves nine searches of the dictionary in ten.
        """
        self._learned, self._contested = learned, contested
        self._of_entry = lru_cache(maxsize=1 << 13)(self._alternatives)

    def of(self, word: Spoken) -> Sequence[Entry]:
        """MeCab's own choice first, then UniDic's other readings, then the learned ones."""
        return [word.entry] if word.is_settled else self._of_entry(word.entry) or [word.entry]

    def in_doubt(self, words: Sequence[Spoken]) -> list[tuple[int, Sequence[Entry]]]:
        contested, surfaces = self._contested, [word.entry.surface for word in words]
        worth_asking = [
            index
            for index, surface in enumerate(surfaces)
            if contested is None or surface in contested or (len(surface) == 1 and surface >= "一")
        ]
        return [(index, options) for index in worth_asking if len(options := self.of(words[index])) > 1]

    def _alternatives(self, entry: Entry) -> Sequence[Entry]:
        """Empty for a word that has only one reading."""
        if not KANJI.search(entry.surface):
            return ()
        others = [
            other
            for other in homographs_of(entry.surface)
            if other.pronunciation != entry.pronunciation
            and other.conjugation_form[:2] == entry.conjugation_form[:2]
            and ("固有名詞" not in other.pos or "固有名詞" in entry.pos)
        ]
        others.sort(key=lambda other: other.pos != entry.pos)
        others += [entry._replace(pronunciation=r, origin="learned") for r in self._learned.get(entry.surface, ())]
        found: dict[str, Entry] = {}
        for option in [entry, *others] if others else ():
            found.setdefault(sounds(option.pronunciation), option)
        return tuple(found.values()) if len(found) > 1 else ()


def homograph_features(doubts: Sequence[Doubt]) -> tuple[Array, Array]:
    """The keys of the features of all their options, and the number of the option that each is for."""
    general: list[str] = []
    clues: list[str] = []
    readings: list[str] = []  # each goes with every clue of its word
    spans = []
    for words, index, options in doubts:
        around = [words[i].entry if 0 <= i < len(words) else EDGE for i in range(index - _WINDOW, index + _WINDOW + 1)]
        general += _general_features(around, options)
        readings += [f"{options[0].surface} {option.pronunciation} " for option in options]
        spans += [(len(clues), len(own := _clues(around)))] * len(options)
        clues += own
    known, (firsts, counts) = hashed(clues + readings + general), np.array(spans).T
    options_of = owners_of(counts)
    specific = joined(known.take(len(clues) + options_of, 1), known.take(ranges(firsts, counts), 1))
    keys = spread(np.concatenate([specific[0], known[0, -len(general) :]]))
    return keys, np.concatenate([options_of, np.arange(len(readings)).repeat(len(general) // len(readings))])


def _clues(around: Sequence[Entry]) -> list[str]:
    earlier, before, own, after, later = around[_WINDOW - 2 : _WINDOW + 3]
    return [
        "",
        f"default {own.pronunciation} {own.pos}",
        f"< {before.surface}",
        f"> {after.surface}",
        f"<< {earlier.surface} {before.surface}",
        f">> {after.surface} {later.lemma}",
        f"<pos {before.pos} {before.origin}",
        f">pos {after.pos} {after.origin}",
        f"<> {before.pos[:2]} {after.surface}",
        f">sound {after.pronunciation[:1]}",
        _joins(before, after),
        *[f"near {entry.lemma}" for entry in around if entry.pos.startswith(_TOPICAL) and entry != own],
    ]


def _general_features(around: Sequence[Entry], options: Sequence[Entry]) -> list[str]:
    """As many for each option. They carry over to words that training has not seen."""
    before, own, after = around[_WINDOW - 1 : _WINDOW + 2]
    left, right, joins, is_single = _shape(before), _shape(after), _joins(before, after), len(own.surface) == 1
    names = []
    for option in options:
        if option is options[0]:
            change = "default"
        else:
            change = f"{own.origin} to {option.origin} {option.pronunciation == voiced(own.pronunciation)}"
        kind = f"{change} {own.pos[:4]} {is_single}"
        names += [change, f"{kind} {option.pos}", f"{kind} < {left}", f"{kind} > {right}"]
        names.append(f"{option.origin} {own.pos[:2]} {is_single} {joins}")
    return names


def _joins(before: Entry, after: Entry) -> str:
    """Alone, 種 is タネ; in a compound, シュ."""
    return f"{before.pos.startswith(_JOINING)} {after.pos.startswith(_JOINING)}"


def _shape(entry: Entry) -> str:
    """Single kanji side by side are mostly one Sino-Japanese word that UniDic lacks."""
    return f"{entry.pos[:2]} {entry.origin} {len(entry.surface) == 1 and bool(KANJI.match(entry.surface))}"
