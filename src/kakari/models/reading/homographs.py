"""The readings that a word could have here, and the features that choose among them."""

from collections.abc import Container, Mapping, Sequence
from functools import lru_cache

import numpy as np

from kakari.models.core.arrays import Array, owners_of, ranges
from kakari.models.core.hashing import feature_keys, hashed, joined, keys_of
from kakari.models.grammar.lexemes import CAPACITY, Lexeme
from kakari.models.morphology.unidic import homographs_of
from kakari.models.reading.words import EDGE, Spoken
from kakari.text.kana import KANJI, sounds, voiced

_JOINING = ("名詞", "接頭辞", "接尾辞")
_TOPICAL, _WINDOW = ("名詞-普通名詞", "動詞-一般", "形容詞"), 4  # カレー near 辛い

Doubt = tuple[Sequence[Spoken], int, Sequence[Lexeme]]  # a sentence, one of its words, and the options for that


class Homographs:
    def __init__(self, learned: Mapping[str, Sequence[str]], contested: Container[str] | None = None) -> None:
        """`learned` has, by spelling, the readings that only training has seen.

        Given the `contested` spellings, which MeCab has been seen to misread, it is trusted on all others but single
        kanji. That saves nine searches of the dictionary in ten.
        """
        self._learned, self._contested = learned, contested
        self._of_lexeme = lru_cache(maxsize=2**13)(self._alternatives)
        self._if_contested = lru_cache(maxsize=CAPACITY)(self._alternatives_if_contested)

    def of(self, word: Spoken) -> Sequence[Lexeme]:
        """MeCab's own choice first, then UniDic's other readings, then the learned ones."""
        return [word.lexeme] if word.is_settled else self._of_lexeme(word.lexeme) or [word.lexeme]

    def in_doubt(self, words: Sequence[Spoken]) -> list[tuple[int, Sequence[Lexeme]]]:
        """The index and the options of each word that the model must choose a reading for."""
        options = [() if word.is_settled else self._if_contested(word.lexeme) for word in words]
        return [(index, some) for index, some in enumerate(options) if some]

    def _alternatives_if_contested(self, lexeme: Lexeme) -> Sequence[Lexeme]:
        surface = lexeme.surface
        is_single_kanji = len(surface) == 1 and surface >= "一"
        is_contested = self._contested is None or surface in self._contested or is_single_kanji
        return self._of_lexeme(lexeme) if is_contested else ()

    def _alternatives(self, lexeme: Lexeme) -> Sequence[Lexeme]:
        """The word with each of its readings, its own first; nothing if it has only one."""
        if not KANJI.search(lexeme.surface):
            return ()
        others = [
            other
            for other in homographs_of(lexeme.surface)
            if other.pronunciation != lexeme.pronunciation
            and other.conjugation_form[:2] == lexeme.conjugation_form[:2]
            and ("固有名詞" not in other.pos or "固有名詞" in lexeme.pos)
        ]
        others.sort(key=lambda other: other.pos != lexeme.pos)
        others += [lexeme.revised(pronunciation=r, origin="learned") for r in self._learned.get(lexeme.surface, ())]
        if not others:
            return ()
        found: dict[str, Lexeme] = {}
        for option in [lexeme, *others]:
            found.setdefault(sounds(option.pronunciation), option)
        return tuple(found.values()) if len(found) > 1 else ()


def homograph_features(doubts: Sequence[Doubt]) -> tuple[Array, Array]:
    """The keys of the features of all their options, and the number of the option that each is for."""
    general: list[str] = []
    clues: list[str] = []
    readings: list[str] = []  # each goes with every clue of its word
    spans = []  # for each option: the first of its word's clues, and how many there are
    for words, index, options in doubts:
        around = [words[i].lexeme if 0 <= i < len(words) else EDGE for i in range(index - _WINDOW, index + _WINDOW + 1)]
        own_clues = _clues(around)
        general += _general_features(around, options)
        readings += [f"{options[0].surface} {option.pronunciation} " for option in options]
        spans += [(len(clues), len(own_clues))] * len(options)
        clues += own_clues
    firsts, counts = np.array(spans).T
    specific_owners = owners_of(counts)
    specific = joined(hashed(readings).take(specific_owners, 1), hashed(clues).take(ranges(firsts, counts), 1))
    general_owners = np.arange(len(readings)).repeat(len(general) // len(readings))
    return np.concatenate([keys_of(specific), feature_keys(general)]), np.concatenate([specific_owners, general_owners])


def _clues(around: Sequence[Lexeme]) -> list[str]:
    """What the context says, to be joined to a word and one of its readings."""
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
        *[f"near {lexeme.lemma}" for lexeme in around if lexeme.pos.startswith(_TOPICAL) and not lexeme.is_same(own)],
    ]


def _general_features(around: Sequence[Lexeme], options: Sequence[Lexeme]) -> list[str]:
    """Features that name no word, and so carry over to unseen ones: as many for each option, end to end."""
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


def _joins(before: Lexeme, after: Lexeme) -> str:
    """Whether each neighbour could form a compound. Alone, 種 is タネ; in a compound, シュ."""
    return f"{before.pos.startswith(_JOINING)} {after.pos.startswith(_JOINING)}"


def _shape(lexeme: Lexeme) -> str:
    """A neighbour's class and origin, and whether it is one kanji: a run of those is mostly one unknown word."""
    return f"{lexeme.pos[:2]} {lexeme.origin} {len(lexeme.surface) == 1 and bool(KANJI.match(lexeme.surface))}"
