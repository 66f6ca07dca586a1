"""The spoken words of a batch as arrays, read from the accent models' columns in the table of lexemes."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

import numpy as np

from kakari.models.core.arrays import Array, starts_of
from kakari.models.core.hashing import hashed, joined
from kakari.models.grammar.columns import Column
from kakari.models.grammar.lexemes import Lexeme
from kakari.models.reading.accent_rules import HOSTS, effects, host_kind, listed_accents, own_accent
from kakari.models.reading.words import EDGE, joins
from kakari.text.kana import moras

_LONGEST_SHAPE = 6
_PLACES = 64  # moras of a word that are told apart; the last stands for all beyond, and is never listed


# What the templates may say of a word. `major` and `minor` are the first two and seven characters of `pos`, and
# `shape` is its length and whether it is accented. `role` is a function word's surface, and any other's `major`.
_FIELDS = "surface pos major minor form lemma pronunciation origin combination shape role".split()


class Fields:
    """The `_FIELDS` of several words, each `hashed`: (2, words). Only those that a template names are gathered."""

    def __init__(self, table: Array, words: Array) -> None:
        self._table, self._words = table, words

    def __getattr__(self, name: str) -> Array:
        field: Array = self._table[_FIELDS.index(name)].take(self._words, axis=1)
        return field


_SOUND = np.dtype(
    [
        ("length", int),  # in moras
        ("accent", int),  # its nucleus when it stands alone
        ("host", int),  # which of `HOSTS` it is
        ("is_function_word", bool),
        ("is_nominal", bool),
        ("is_listed", bool, _PLACES),  # whether UniDic allows each nucleus
        ("effects", np.int16, (len(HOSTS), 2, 3)),  # by its host, and by whether the phrase is accented: an `Effect`
        ("fields", np.uint64, (len(_FIELDS), 2)),
    ],
    align=True,
)


class Speech:
    """Arrays are by word, with one more item, at -1, for the edge of a phrase."""

    def __init__(self, lexemes: Sequence[Lexeme]) -> None:
        lexemes = [*lexemes, EDGE]
        sounds = _sounds(lexemes)
        self.readings = [lexeme.pronunciation for lexeme in lexemes]
        self.moras = list(chain.from_iterable(map(_moras, self.readings)))
        self.lengths, self.accents = sounds["length"].copy(), sounds["accent"].copy()
        self.mora_starts = starts_of(self.lengths)
        self.is_function_word, self.is_nominal = sounds["is_function_word"], sounds["is_nominal"]
        self._is_listed, self._effects, self._hosts = sounds["is_listed"], sounds["effects"], sounds["host"]
        self._fields = np.ascontiguousarray(sounds["fields"].transpose(1, 2, 0))  # (fields, 2, words)

    def fields(self, words: Array) -> Fields:
        return Fields(self._fields, words)

    def spelt(self, field: str, firsts: Array, stops: Array, between: str = "") -> Array:
        """One field of each span's words, joined and `hashed`."""
        values, joint = self._fields[_FIELDS.index(field)], hashed([between])
        whole: Array = values.take(firsts, 1)
        sizes = stops - firsts
        for step in range(1, sizes.max(initial=0)):
            spans = np.flatnonzero(sizes > step)
            whole[:, spans] = joined(joined(whole[:, spans], joint), values.take(firsts[spans] + step, 1))
        return whole

    def is_listed(self, words: Array, places: Array) -> Array:
        """Whether UniDic allows each word its nucleus at that mora."""
        is_listed: Array = self._is_listed[words, np.minimum(places, _PLACES - 1)]
        return is_listed

    def combined_accents(self, firsts: Array, stops: Array) -> Array:
        """The nucleus, by UniDic's rules, of each span of words said as one phrase."""
        accents, origins, sizes = self.accents[firsts], self.mora_starts[firsts], stops - firsts
        for step in range(1, sizes.max(initial=0)):
            spans = np.flatnonzero(sizes > step)
            words, so_far = firsts[spans] + step, accents[spans]
            is_accented = (so_far != 0).astype(int)
            keeps, moves, shift = self._effects[words, self._hosts[words - 1], is_accented].T
            accents[spans] = keeps * so_far + moves * (self.mora_starts[words] - origins[spans] + shift)
        within: Array = np.minimum(np.maximum(accents, 0), self.mora_starts[stops] - origins)
        return within


def _work_out_sounds(lexemes: list[Lexeme]) -> Array:
    lengths = [len(_moras(word.pronunciation)) for word in lexemes]
    accents = [own_accent(size, word.accent, word.modification) for word, size in zip(lexemes, lengths, strict=True)]
    are_function_words = list(map(_is_function_word, lexemes))
    sounds = np.zeros(len(lexemes), _SOUND)
    sounds["length"], sounds["accent"], sounds["is_function_word"] = lengths, accents, are_function_words
    sounds["is_nominal"] = list(map(joins, lexemes))
    sounds["host"] = [HOSTS.index(host_kind(word)) for word in lexemes]
    sounds["is_listed"] = [_listed_places(word.accent) for word in lexemes]
    sounds["effects"] = list(map(_effects_by_host, are_function_words, [word.combination for word in lexemes], accents))
    texts = list(chain.from_iterable(map(_field_texts, lexemes, lengths, accents)))
    sounds["fields"] = hashed(texts).T.reshape(len(lexemes), -1, 2)
    return sounds


_sounds = Column(_work_out_sounds, _SOUND)
_moras = lru_cache(maxsize=2**14)(moras)


def _is_function_word(word: Lexeme) -> bool:
    return word.classes.major in ("助詞", "助動詞")


def _field_texts(word: Lexeme, length: int, accent: int) -> tuple[str, ...]:
    """In the order of `_FIELDS`."""
    written = word.surface, word.pos, word.pos[:2], word.pos[:7], word.conjugation_form, word.lemma
    shape = f"{min(length, _LONGEST_SHAPE)} {accent > 0}"
    role = word.surface if _is_function_word(word) else word.pos[:2]
    return *written, word.pronunciation, word.origin, word.combination, shape, role


@lru_cache(maxsize=2**10)
def _listed_places(accent_types: str) -> Array:
    is_listed = np.zeros(_PLACES, bool)
    is_listed[[nucleus for nucleus in listed_accents(accent_types) if 0 <= nucleus < _PLACES - 1]] = True
    return is_listed


@lru_cache(maxsize=2**11)
def _effects_by_host(is_function_word: bool, combination: str, accent: int) -> Array:
    return np.array([effects(host, is_function_word, combination, accent) for host in HOSTS], np.int16)
