"""A table of synonyms, as stored."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from pathlib import Path

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat
from kakari.models.synonyms.words import Word

FORMAT = ModelFormat("synonyms", 2)  # 2 adds the arrays that only a general table has
Scored = list[tuple[Word, float]]


class SynonymTable:
    """Each word's candidates, with their scores out of context."""

    def __init__(self, arrays: Mapping[str, Array], fingerprint: str = "") -> None:
        self.arrays, self.fingerprint = arrays, fingerprint
        self.words = StringIndex(arrays["words"])

    @classmethod
    def open(cls, folder: Path | None = None) -> "SynonymTable":
        stored = FORMAT.open(folder)
        return cls(stored.arrays, stored.fingerprint)

    def __len__(self) -> int:
        """How many words have candidates."""
        return int(np.count_nonzero(np.diff(self.arrays["starts"])))

    @property
    def is_calibrated(self) -> bool:
        """Whether labels in context made its scores chances. Only such a table has weights for the context."""
        return "context_weights" in self.arrays

    def candidates(self, word: Word) -> Scored:
        """A word's synonyms, best first, with scores from 0 to 1."""
        arrays, number = self.arrays, self.words.get(word.key)
        span = slice(*arrays["starts"][number : number + 2]) if number >= 0 else slice(0)
        found = zip(arrays["candidates"][span].tolist(), arrays["scores"][span].tolist(), strict=True)
        return [(Word(*self.words.string(other).split("\t")), score) for other, score in found]


def pack_table(table: Mapping[Word, Sequence[tuple[Word, float]]]) -> dict[str, Array]:
    words = StringIndex.build(word.key for owner, found in table.items() for word in [owner, *dict(found)])
    rows = [table.get(Word(*key.split("\t")), ()) for key in words.strings()]
    return {
        "words": words.array,
        "starts": np.array([0, *accumulate(map(len, rows))], np.uint32),
        "candidates": np.array([words[word.key] for row in rows for word, _ in row], np.min_scalar_type(len(words))),
        "scores": np.array([score for row in rows for _, score in row], np.float16),
    }
