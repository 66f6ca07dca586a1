"""The words of several tables under one numbering, with all that ranking needs to know of each."""

from collections.abc import Sequence
from sys import intern

import numpy as np

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array, owners_of, runs, starts_of
from kakari.models.grammar.phrases import frame_key, word_hash
from kakari.models.synonyms.table import SynonymTable
from kakari.models.synonyms.words import NOUN
from kakari.text.inflection import NA_ADJECTIVE


class Vocabulary:
    """Arrays are by word: the first table's words, then the next one's."""

    def __init__(self, tables: Sequence[SynonymTable], frames: FrameDictionary) -> None:
        self._tables, self._offsets = tables, starts_of(np.array([len(table.words) for table in tables]))
        fields = [intern(field) for table in tables for key in table.words.strings() for field in key.split("\t")]
        lemmas, kinds, conjugations = fields[0::3], fields[1::3], fields[2::3]
        self.lemmas, self.kinds = np.array(lemmas, object), np.array(kinds, object)
        self.conjugation_types = np.array([conjugation or None for conjugation in conjugations], object)
        self.spellings = np.fromiter(map(word_hash, lemmas), int)  # to tell one use's candidates apart
        self.rows = frames.thesaurus.rows(lemmas)  # of the word vectors
        self.predicates = np.full(len(lemmas), -1)  # its number in the dictionary of frames
        self.predicates[self.kinds != NOUN] = frames.predicates.numbers(
            frame_key(lemma, conjugation != NA_ADJECTIVE)
            for lemma, kind, conjugation in zip(lemmas, kinds, conjugations, strict=True)
            if kind != NOUN
        )

    def synonyms(self, table: int, words: Array) -> tuple[Array, Array, Array]:
        """The synonyms of words numbered in that table, or -1: whose each is, its number here, and its score."""
        arrays = self._tables[table].stored.arrays
        places, counts = runs(arrays["starts"], words)
        return owners_of(counts), arrays["candidates"][places] + self._offsets[table], arrays["scores"][places]
