"""Which pairs of words are worth scoring: each word's nearest of its own kind, by every sort of evidence."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from kakari.models.core.arrays import Array, positions_within
from kakari.models.synonyms.words import Word

_NEIGHBOURS = 20
_LEAST_COSINE = 0.45
_LEAST_SIMILARITY = 0.005
_ROWS_AT_ONCE = 1000


class Pairs(NamedTuple):
    """Two arrays of word numbers, which index a (words, words) table."""

    words: Array
    candidates: Array

    @property
    def reversed(self) -> "Pairs":
        return Pairs(self.candidates, self.words)


def candidate_pairs(words: Sequence[Word], tables: Sequence[sparse.sparray], spaces: Sequence[Array]) -> Pairs:
    """`tables` are (words, words) similarities, and `spaces` are (words, dimensions) unit vectors."""
    _, kinds = np.unique([word.kind for word in words], return_inverse=True)
    size = len(words)
    keys = []
    for cells in _all_cells(kinds, tables, spaces):
        nearest = _nearest(cells, kinds)
        keys.append(nearest.words.astype(np.int64) * size + nearest.candidates)
    return Pairs(*np.divmod(np.unique(np.concatenate(keys)), size))


def _all_cells(kinds: Array, tables: Sequence[sparse.sparray], spaces: Sequence[Array]) -> Iterator[sparse.coo_array]:
    """The tables, and then the spaces' high cosines, some rows at a time."""
    yield from map(sparse.coo_array, tables)
    for space in spaces:
        for kind in np.unique(kinds):
            members = np.flatnonzero(kinds == kind)
            vectors = space[members]
            for start in range(0, len(members), _ROWS_AT_ONCE):
                cosines = vectors[start : start + _ROWS_AT_ONCE] @ vectors.T
                rows, columns = np.nonzero(cosines > _LEAST_COSINE)
                places = members[start + rows], members[columns]
                yield sparse.coo_array((cosines[rows, columns], places), (len(kinds), len(kinds)))


def _nearest(cells: sparse.coo_array, kinds: Array) -> Pairs:
    """The highest cells of each row, among other words of its kind."""
    rows, columns, values = cells.row, cells.col, cells.data
    eligible = np.flatnonzero((kinds[rows] == kinds[columns]) & (rows != columns) & (values > _LEAST_SIMILARITY))
    by_row_then_value = eligible[np.lexsort((-values[eligible], rows[eligible]))]
    ranks = positions_within(np.bincount(rows[by_row_then_value]))
    kept = by_row_then_value[ranks < _NEIGHBOURS]
    return Pairs(rows[kept], columns[kept])
