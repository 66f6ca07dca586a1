"""Which pairs of words are worth scoring: each word's nearest of its own kind, by every sort of evidence."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy import sparse

from kakari.models.core.arrays import Array, positions_within
from kakari.models.synonyms.words import Word

_NEIGHBOURS = 10
_LEAST_COSINE = 0.55
_LEAST_SIMILARITY = 0.02
_ROWS_AT_ONCE = 1000
_MOST_WORDS = 2**32

Features = dict[str, Array]  # by name, a value for each pair


class Pairs(NamedTuple):
    """Two arrays of word numbers, which index a (words, words) table."""

    words: Array
    candidates: Array

    @property
    def reversed(self) -> "Pairs":
        return Pairs(self.candidates, self.words)

    @property
    def codes(self) -> Array:
        """Each as one number, which sorts by word and then candidate."""
        return self.words.astype(np.int64) * _MOST_WORDS + self.candidates

    def where(self, flags: Array) -> "Pairs":
        return Pairs(self.words[flags], self.candidates[flags])

    @classmethod
    def union(cls, several: Iterable["Pairs"]) -> "Pairs":
        """Each pair once, in order."""
        return cls(*np.divmod(np.unique(np.concatenate([pairs.codes for pairs in several])), _MOST_WORDS))

    def places_of(self, others: "Pairs") -> Array:
        """Where each of `others` is among these, which are in order."""
        places: Array = self.codes.searchsorted(others.codes)
        return places


def incidence(rows: Sequence[Mapping[Hashable, float]]) -> sparse.csr_array:
    """(rows, keys). There is always a column, so that a row has a maximum."""
    columns: dict[Hashable, int] = {None: 0}
    indices = np.array([columns.setdefault(key, len(columns)) for row in rows for key in row], np.int32)
    values = np.array([value for row in rows for value in row.values()], np.float32)
    table = sparse.csr_array((values, indices, np.cumsum([0, *map(len, rows)])), (len(rows), len(columns)))
    table.sort_indices()
    return table


def row_products(table: sparse.csr_array, pairs: Pairs) -> Array:
    """The dot product of each pair's two rows."""
    products: Array = table[pairs.words].multiply(table[pairs.candidates]).sum(axis=1)
    return products


def candidate_pairs(
    words: Sequence[Word], tables: Sequence[sparse.sparray], spaces: Sequence[Array], is_usual: Array
) -> Pairs:
    """`tables` are (words, words) similarities, and `spaces` are (words, dimensions) unit vectors.

    A rare word's vector is too rough to make it a candidate, so only the usual are looked for in the spaces.
    """
    _, kinds = np.unique([word.kind for word in words], return_inverse=True)
    every = chain(map(sparse.coo_array, tables), _high_cosines(kinds, spaces, is_usual))
    return Pairs.union(_nearest(cells, kinds) for cells in every)


def _high_cosines(kinds: Array, spaces: Sequence[Array], is_usual: Array) -> Iterator[sparse.coo_array]:
    """(words, words), some rows at a time."""
    for space in spaces:
        for kind in np.unique(kinds):
            members = np.flatnonzero((kinds == kind) & space.any(axis=1))
            usual = members[is_usual[members]]
            vectors = space[usual]
            for start in range(0, len(members), _ROWS_AT_ONCE):
                cosines = space[members[start : start + _ROWS_AT_ONCE]] @ vectors.T
                rows, columns = np.divmod(np.flatnonzero(cosines > _LEAST_COSINE), len(usual))
                places = members[start + rows], usual[columns]
                yield sparse.coo_array((cosines[rows, columns], places), (len(kinds), len(kinds)))


def _nearest(cells: sparse.coo_array, kinds: Array) -> Pairs:
    """The highest cells of each row, among other words of its kind."""
    rows, columns, values = cells.row, cells.col, cells.data
    eligible = np.flatnonzero((kinds[rows] == kinds[columns]) & (rows != columns) & (values > _LEAST_SIMILARITY))
    keys = rows[eligible] + 1 / (1 + values[eligible].astype(float))  # one key sorts much faster than two
    by_row_then_value = eligible[keys.argsort(kind="stable")]
    ranks = positions_within(np.bincount(rows[by_row_then_value]))
    kept = by_row_then_value[ranks < _NEIGHBOURS]
    return Pairs(rows[kept], columns[kept])
