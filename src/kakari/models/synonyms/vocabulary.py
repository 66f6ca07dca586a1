"""The words of several tables under one numbering, with all that ranking needs to know of each."""

from collections.abc import Sequence
from sys import intern

import numpy as np

from kakari.models.core.arrays import Array, owners_of, runs, starts_of
from kakari.models.core.hashing import hashed
from kakari.models.synonyms.table import SynonymTable


class Vocabulary:
    """Arrays are by word: the first table's words, then the next one's."""

    def __init__(self, tables: Sequence[SynonymTable]) -> None:
        self.tables, self._offsets = tables, starts_of(np.array([len(table.words) for table in tables]))
        fields = [intern(field) for table in tables for key in table.words.strings() for field in key.split("\t")]
        self.lemmas, self.kinds, self.conjugation_types = (np.array(fields[start::3], object) for start in range(3))
        self.hashes = hashed(fields[0::3])  # (2, words), of the lemmas

    def synonyms(self, table: int, words: Array) -> tuple[Array, Array, Array]:
        """The synonyms of words numbered in that table, or -1: whose each is, its number here, and its score."""
        arrays = self.tables[table].arrays
        places, counts = runs(arrays["starts"], words)
        return owners_of(counts), arrays["candidates"][places] + self._offsets[table], arrays["scores"][places]
