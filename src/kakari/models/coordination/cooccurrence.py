"""Pairs of words that go together, by Dunning's log-likelihood ratio (the paper's 4.1.2)."""

from collections.abc import Iterable

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import HashSet
from kakari.models.grammar.phrases import word_hash

_SIGNIFICANT = 10.83  # chi-squared, p < 0.001
_MOST_PAIRS = 300_000
_MIXER, _MASK = 0x9E3779B1, 0xFFFFFFFF


class Collocations:
    """Kept as sorted 32-bit hashes: one pair in ten thousand is taken for a member wrongly."""

    def __init__(self, hashes: Array) -> None:
        self._hashes = HashSet(hashes)

    def holds(self, first: str, second: str) -> bool:
        return self._hashes.find((word_hash(first) * _MIXER + word_hash(second)) & _MASK) >= 0


def log_likelihood_ratio(together: Array, first: Array, second: Array, total: float) -> Array:
    """G² of the two-by-two table, from the count of the pair and those of its members."""
    cells = [
        (together, first * second),
        (first - together, first * (total - second)),
        (second - together, (total - first) * second),
        (total - first - second + together, (total - first) * (total - second)),
    ]
    terms = [seen * np.log(np.maximum(seen * total, 1e-9) / np.maximum(margins, 1e-9)) for seen, margins in cells]
    ratio: Array = 2 * np.sum(terms, axis=0)
    return ratio


def find_collocations(pairs: Iterable[Array]) -> Array:
    """From rows of two word hashes, the array that `Collocations` reads."""
    joined = np.concatenate([np.zeros(0, "<u8"), *(part.view("<u8").ravel() for part in pairs)])
    distinct, counts = np.unique(joined, return_counts=True)
    members, together = (distinct & _MASK, distinct >> 32), counts.astype(float)
    inverses = (np.unique(member, return_inverse=True)[1] for member in members)
    first, second = (np.bincount(inverse, together)[inverse] for inverse in inverses)
    ratios = log_likelihood_ratio(together, first, second, len(joined))
    ratios[(together < 3) | (together * len(joined) < first * second)] = 0  # too rare to tell, or they avoid each other
    best = np.argsort(-ratios, kind="stable")[: min(_MOST_PAIRS, (ratios > _SIGNIFICANT).sum())]
    return np.unique((members[0][best] * _MIXER + members[1][best]) & _MASK).astype(np.uint32)
