"""The readings that a word could have here, and the features that choose among them."""

import re
from collections.abc import Container, Mapping, Sequence
from functools import lru_cache

from kakari.models.morphology.tokenizer import Entry, homographs_of
from kakari.models.reading.words import EDGE, Spoken
from kakari.text.kana import sounds, voiced

_KANJI = re.compile("[一-鿿]")
_JOINING = ("名詞", "接頭辞", "接尾辞")
_TOPICAL, _WINDOW = ("名詞-普通名詞", "動詞-一般", "形容詞"), 4  # カレー near 辛い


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
        contested = self._contested
        return [
            (index, options)
            for index, word in enumerate(words)
            if (
                contested is None
                or (surface := word.entry.surface) in contested
                or (len(surface) == 1 and surface >= "一")
            )
            and not word.is_settled
            and (options := self._of_entry(word.entry))
        ]

    def _alternatives(self, entry: Entry) -> Sequence[Entry]:
        """None for a word that has only one reading."""
        if not _KANJI.search(entry.surface):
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


def homograph_features(words: Sequence[Spoken], index: int, options: Sequence[Entry]) -> list[list[str]]:
    """For each option."""
    earlier, before, own, after, later = (
        words[i].entry if 0 <= i < len(words) else EDGE for i in range(index - 2, index + 3)
    )
    context = ["", f"default {own.pronunciation} {own.pos}", f"< {before.surface}", f"> {after.surface}"]
    context += [
        f"<< {earlier.surface} {before.surface}",
        f">> {after.surface} {later.lemma}",
        f"<pos {before.pos} {before.origin}",
    ]
    context += [
        f">pos {after.pos} {after.origin}",
        f"<> {before.pos[:2]} {after.surface}",
        f">sound {after.pronunciation[:1]}",
    ]
    left, right = _shape(before), _shape(after)
    joins = (
        f"{before.pos.startswith(_JOINING)} {after.pos.startswith(_JOINING)}"  # alone, 種 is タネ; in a compound, シュ
    )
    nearby = (word.entry for word in words[max(index - _WINDOW, 0) : index + _WINDOW + 1])
    context += [joins, *(f"near {e.lemma}" for e in nearby if e != own and e.pos.startswith(_TOPICAL))]
    features = []
    for option in options:
        kind = (
            "default"
            if option is options[0]
            else f"{own.origin} to {option.origin} {option.pronunciation == voiced(own.pronunciation)}"
        )
        general = f"{kind} {own.pos[:4]} {len(own.surface) == 1}"
        shared = [kind, f"{general} {option.pos}", f"{general} < {left}", f"{general} > {right}"]
        shared += [f"{option.origin} {own.pos[:2]} {len(own.surface) == 1} {joins}"]
        features.append([*shared, *(f"{own.surface} {option.pronunciation} {item}" for item in context)])
    return features


def _shape(entry: Entry) -> str:
    """Single kanji side by side are mostly one Sino-Japanese word that UniDic lacks."""
    return f"{entry.pos[:2]} {entry.origin} {len(entry.surface) == 1 and bool(_KANJI.match(entry.surface))}"
