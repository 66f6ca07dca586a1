"""The words of several tables under one numbering, with all that ranking needs to know of each."""

from collections.abc import Sequence
from sys import intern

import numpy as np

from kakari.models.arrays import Array, owners_of, runs, starts_of
from kakari.models.frames.dictionary import FrameDictionary
from kakari.models.phrases import frame_key
from kakari.models.synonyms.table import SynonymTable
from kakari.models.synonyms.words import NOUN
from kakari.text.inflection import NA_ADJECTIVE


class Vocabulary:
    def __init__(self, tables: Sequence[SynonymTable], frames: FrameDictionary) -> None:
        self._tables, self._offsets = tables, starts_of(np.array([len(table.words) for table in tables]))
        words = [key.split("\t") for table in tables for key in table.words.strings()]
        self.lemmas = np.array([lemma for lemma, _, _ in words], object)
        self.kinds = [intern(kind) for _, kind, _ in words]
        self.conjugation_types = np.array([intern(conjugation) or None for _, _, conjugation in words], object)
        numbers = {lemma: number for number, (lemma, _, _) in enumerate(words)}
        self.spellings = np.array([numbers[lemma] for lemma, _, _ in words], int)  # equal where the lemmas are
        self.rows = frames.thesaurus.rows(self.lemmas)
        self.predicates = frames.predicates.numbers(
            "" if kind == NOUN else frame_key(lemma, conjugation != NA_ADJECTIVE) for lemma, kind, conjugation in words
        )

    def synonyms(self, table: int, words: Array) -> tuple[Array, Array, Array]:
        """For words by their number in that table, or -1: whose synonym each is, its number here, and its score."""
        arrays = self._tables[table].stored.arrays
        places, counts = runs(arrays["starts"], words)
        return owners_of(counts), arrays["candidates"][places] + self._offsets[table], arrays["scores"][places]
