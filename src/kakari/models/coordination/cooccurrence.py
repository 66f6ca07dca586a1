"""Pairs of words that go together, by Dunning's log-likelihood ratio (the paper's 4.1.2)."""

from collections.abc import Iterable
from typing import TypeVar

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import HashSet
from kakari.models.grammar.phrases import word_hash

_SIGNIFICANT = 10.83  # chi-squared, p < 0.001
_MOST_PAIRS = 300_000
_MIXER = 0x9E3779B1  # models store hashes, so this never changes

_Hashes = TypeVar("_Hashes", int, Array)


def _pair_hash(first: _Hashes, second: _Hashes) -> _Hashes:
    mixed: _Hashes = (first * _MIXER + second) % 2**32
    return mixed


class Collocations:
    """A set of word pairs, kept as sorted 32-bit hashes: one in ten thousand is wrongly taken for a member."""

    def __init__(self, hashes: Array) -> None:
        self._hashes = HashSet(hashes)

    def holds(self, first: str, second: str) -> bool:
        return self._hashes.find(_pair_hash(word_hash(first), word_hash(second))) >= 0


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
    # Each row, read as one 64-bit number, is counted far sooner than rows are.
    joined = np.concatenate([np.zeros(0, "<u8"), *(part.view("<u8").ravel() for part in pairs)])
    distinct, counts = np.unique(joined, return_counts=True)
    first_words, second_words = distinct.view("<u4").reshape(-1, 2).T.astype(np.uint64)
    together = counts.astype(float)
    first, second = _totals(first_words, together), _totals(second_words, together)
    ratios = log_likelihood_ratio(together, first, second, len(joined))
    ratios[(together < 3) | (together * len(joined) < first * second)] = 0  # too rare to tell, or they avoid each other
    best = np.argsort(-ratios, kind="stable")[: min(_MOST_PAIRS, (ratios > _SIGNIFICANT).sum())]
    return np.unique(_pair_hash(first_words[best], second_words[best])).astype(np.uint32)


def _totals(words: Array, counts: Array) -> Array:
    """For each item, the sum of the counts of all that have its word."""
    _, numbers = np.unique(words, return_inverse=True)
    totals: Array = np.bincount(numbers, counts)[numbers]
    return totals
