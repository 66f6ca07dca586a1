"""A table of synonyms, as stored."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from pathlib import Path

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat
from kakari.models.synonyms.words import Word

FORMAT = ModelFormat("synonyms", 1)
Scored = list[tuple[Word, float]]


class SynonymTable:
    def __init__(self, folder: Path | None = None) -> None:
        self.stored = FORMAT.open(folder)
        self.words = StringIndex(self.stored.arrays["words"])
        self.candidates = lru_cache(maxsize=2**13)(self._candidates)

    def owners(self) -> Array:
        """The numbers of the words that have synonyms, those with the surest first."""
        starts, scores = self.stored.arrays["starts"], self.stored.arrays["scores"]
        numbers = np.flatnonzero(np.diff(starts))
        owners: Array = numbers[np.argsort(-scores[starts[numbers]], kind="stable")]
        return owners

    def _candidates(self, word: Word) -> Scored:
        """A word's synonyms, best first, with scores from 0 to 1."""
        arrays, number = self.stored.arrays, self.words.get(word.key)
        span = slice(*arrays["starts"][number : number + 2]) if number >= 0 else slice(0)
        found = zip(arrays["candidates"][span].tolist(), arrays["scores"][span].tolist(), strict=True)
        return [(Word(*self.words.string(other).split("\t")), score) for other, score in found]


def pack_table(table: Mapping[Word, Sequence[tuple[Word, float]]]) -> dict[str, Array]:
    words = StringIndex.build(word.key for owner, found in table.items() for word in [owner, *dict(found)])
    rows = [table.get(Word(*key.split("\t")), ()) for key in words.strings()]
    return {
        "words": words.array,
        "starts": np.array([0, *accumulate(map(len, rows))], np.uint32),
        "candidates": np.array([words[word.key] for row in rows for word, _ in row], np.uint32),
        "scores": np.array([score for row in rows for _, score in row], np.float16),
    }
