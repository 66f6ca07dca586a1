"""The spoken words of a batch as arrays, for the accent models."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.hashing import hashed
from kakari.models.morphology.unidic import Entry
from kakari.models.reading.accent_rules import effects, listed_accents, own_accent
from kakari.models.reading.words import EDGE
from kakari.text.kana import moras


class Fields(NamedTuple):
    """Of several words, `hashed`."""

    surface: Array
    pos: Array
    major: Array  # the first two characters of `pos`
    minor: Array  # and its first seven
    form: Array
    lemma: Array
    pronunciation: Array
    origin: Array
    combination: Array
    shape: Array  # its length, and whether it is accented


_SHAPES = hashed([f"{length} {is_accented}" for length in range(7) for is_accented in (False, True)])
_LONGEST_SHAPE = 6


class Speech:
    """Arrays have one more item, at -1, for the edge of a phrase."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        surfaces, pos, forms, _, lemmas, readings, origins, types, combinations, changes = zip(
            *entries, EDGE, strict=True
        )
        sounds = list(map(moras, readings))
        lengths, majors = list(map(len, sounds)), [name[:2] for name in pos]
        accents = list(map(own_accent, lengths, types, changes))
        self.surfaces, self.readings, self.moras = surfaces, readings, list(chain.from_iterable(sounds))
        self.lengths, self.accents, self.listed = np.array([lengths, accents, list(map(listed_accents, types))])
        self.mora_starts = self.lengths.cumsum() - self.lengths
        is_function_word = [major[0] == "助" for major in majors]
        self.is_function_word = np.array(is_function_word)
        self.roles = [s if is_so else major for s, major, is_so in zip(surfaces, majors, is_function_word, strict=True)]

        joined = b"".join(map(effects, ("", *pos), ("", *combinations), pos, combinations, accents))
        self._effects = np.frombuffer(joined, np.int64).reshape(-1, 2, 3)
        texts = [*surfaces, *pos, *majors, *[name[:7] for name in pos], *forms, *lemmas, *readings, *origins]
        shapes = _SHAPES.take(2 * np.minimum(self.lengths, _LONGEST_SHAPE) + (self.accents > 0), 1)
        fields = np.concatenate([hashed([*texts, *combinations]), shapes], axis=1)
        self._fields = fields.reshape(2, len(Fields._fields), -1).swapaxes(0, 1)

    def fields(self, words: Array) -> Fields:
        return Fields._make(self._fields.take(words, 2))

    def combined_accents(self, firsts: Array, stops: Array) -> Array:
        """The nucleus, by UniDic's rules, of each span of words said as one phrase."""
        accents, origins, sizes = self.accents[firsts], self.mora_starts[firsts], stops - firsts
        for step in range(1, sizes.max(initial=0)):
            spans = (sizes > step).nonzero()[0]
            words, so_far = firsts[spans] + step, accents[spans]
            keeps, moves, shift = self._effects[words, (so_far != 0).view(np.int8)].T
            accents[spans] = keeps * so_far + moves * (self.mora_starts[words] - origins[spans] + shift)
        within: Array = np.minimum(np.maximum(accents, 0), self.mora_starts[stops] - origins)
        return within
