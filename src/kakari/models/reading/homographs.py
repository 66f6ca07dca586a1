"""The readings that a word could have here, and the features that choose among them."""

import re
from collections.abc import Sequence

from kakari.models.morphology.tokenizer import Entry, Tokenizer
from kakari.models.reading.words import Spoken
from kakari.text.kana import sounds, voiced

_KANJI = re.compile("[一-鿿]")
_JOINING = ("名詞", "接頭辞", "接尾辞")
_TOPICAL, _WINDOW = ("名詞-普通名詞", "動詞-一般", "形容詞"), 4  # カレー near 辛い
_EDGE = Entry("", "edge", *[""] * 8)


def alternatives(word: Spoken, tokenizer: Tokenizer, learned: Sequence[str]) -> list[Entry]:
    """MeCab's own choice first, then UniDic's other readings, then those that only training has seen."""
    entry = word.entry
    if word.is_settled or not _KANJI.search(entry.surface):
        return [entry]
    found = {sounds(entry.pronunciation): entry}
    for other in sorted(tokenizer.homographs(entry.surface), key=lambda other: other.pos != entry.pos):
        is_alike = (
            bool(other.conjugation_form) == bool(entry.conjugation_form)
            and other.conjugation_form[:2] == entry.conjugation_form[:2]
        )
        if is_alike and ("固有名詞" not in other.pos or "固有名詞" in entry.pos):
            found.setdefault(sounds(other.pronunciation), other)
    for reading in learned:
        found.setdefault(sounds(reading), entry._replace(pronunciation=reading, origin="learned"))
    return list(found.values())


def homograph_features(words: Sequence[Spoken], index: int, options: Sequence[Entry]) -> list[list[str]]:
    """For each option."""
    earlier, before, own, after, later = (
        words[i].entry if 0 <= i < len(words) else _EDGE for i in range(index - 2, index + 3)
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
    context += [joins, *(f"near {e.lemma}" for e in nearby if e is not own and e.pos.startswith(_TOPICAL))]
    features = []
    for option in options:
        kind = (
            "default"
            if option is own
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
