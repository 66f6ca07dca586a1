"""The words seen in each case of each predicate, whatever the frame."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array, owners_of, ranges, starts_of
from kakari.models.vectors.model import NO_ROW

_UNSEEN = 0


class Fillers:
    """A *role* is the number of a predicate's case. An unseen one has the single filler `NO_ROW`."""

    def __init__(self, dictionary: FrameDictionary) -> None:
        self._dictionary, self._vectors = dictionary, dictionary.thesaurus.vectors
        slots, slot_counts = dictionary.slots_of(np.arange(len(dictionary.predicates)))
        predicates, cases = owners_of(slot_counts), dictionary.slots["case"]  # by slot
        # (predicates + 1, cases + 1); the last of each stands for -1
        is_seen = np.zeros((len(slot_counts) + 1, len(dictionary.cases) + 1), bool)
        is_seen[predicates, cases] = True
        self._roles = np.where(is_seen, is_seen.cumsum(dtype=np.int32).reshape(is_seen.shape), _UNSEEN)

        # Each role's distinct rows, in order. As one number, a role and a row sort together.
        rows, word_counts = dictionary.examples_of(slots)
        roles, row_count = self._roles[predicates, cases].repeat(word_counts).astype(int), len(self._vectors.matrix)
        pairs = np.sort(np.append(_UNSEEN * row_count + NO_ROW, roles * row_count + rows))
        distinct = pairs[np.diff(pairs, prepend=-1) > 0]
        self._rows = (distinct % row_count).astype(rows.dtype)
        self._counts = np.bincount(distinct // row_count)
        self._starts = starts_of(self._counts)

    def roles(self, predicates: Array, cases: Iterable[str]) -> Array:
        """The role of each pair of a predicate, by its number in the dictionary, and a case."""
        columns = [self._dictionary.column.get(case, -1) for case in cases]
        roles: Array = self._roles[predicates, np.array(columns, int)]
        return roles

    def fit(self, predicates: Sequence[str], cases: Sequence[str], nouns: Sequence[str]) -> Array:
        """Each noun's cosine to the nearest filler of its own predicate and case."""
        roles = self.roles(self._dictionary.predicates.numbers(predicates), cases)
        counts = self._counts[roles]
        fillers = self._rows.take(ranges(self._starts[roles], counts))
        cosines = self._vectors.cosines(self._dictionary.thesaurus.rows(nouns), fillers, counts)
        return np.maximum.reduceat(cosines, starts_of(counts))


@lru_cache(maxsize=2)
def fillers_of(dictionary: FrameDictionary) -> Fillers:
    """A dictionary's fillers, in one copy for all the stages that use it."""
    return Fillers(dictionary)
