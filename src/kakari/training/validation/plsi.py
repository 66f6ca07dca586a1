"""Probabilistic latent semantic indexing by EM: P(vc, n) = Σz P(vc|z) P(n|z) P(z)."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from kakari.corpus.progress import progress
from kakari.models.core.arrays import Array

_ITERATIONS = 30
_CELLS_AT_ONCE = 4096


class Plsi(NamedTuple):
    slot_classes: Array  # P(z | vc)
    noun_classes: Array  # P(z | n)
    classes: Array  # P(z)


def fit_plsi(counts: sparse.csr_array, classes: int, generator: np.random.Generator) -> Plsi:
    """`counts` has a row for each verb and case, and a column for each noun."""
    cells = counts.tocoo()
    slots, nouns = (generator.gamma(0.5, size=(size, classes)).astype(np.float32) + 0.01 for size in counts.shape)
    ratios = counts.astype(np.float32)
    for _ in progress(range(_ITERATIONS), "PLSI"):
        nouns /= nouns.sum(axis=0)  # P(n|z), while `slots` is P(vc, z) up to a constant
        for start in range(0, cells.nnz, _CELLS_AT_ONCE):
            part = slice(start, start + _CELLS_AT_ONCE)
            expected = np.einsum("ij,ij->i", slots[cells.row[part]], nouns[cells.col[part]])
            ratios.data[part] = cells.data[part] / expected
        # A little smoothing keeps every probability above zero.
        slots, nouns = slots * (ratios @ nouns) + 1e-3, nouns * (ratios.T @ slots) + 1e-3
    return Plsi(*(table / table.sum(axis=-1, keepdims=True) for table in (slots, nouns, slots.sum(axis=0))))
