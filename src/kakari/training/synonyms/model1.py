"""IBM Model 1 by EM, and the paper's three scores (section 4)."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from scipy import sparse

from kakari.models.core.arrays import Array, positions_within, starts_of

_ITERATIONS = 5

Side = Sequence[Sequence[int]]  # each sentence as the numbers of its words


def translation_table(given: Side, produced: Side, size: int) -> sparse.coo_array:
    """P(f | e), with a row for each word e of `given`. An empty word stands by to produce the rest."""
    e_lengths, f_lengths = np.array([len(s) + 1 for s in given]), np.array([len(s) for s in produced])
    e_words = np.fromiter(chain.from_iterable([*s, size] for s in given), np.int64)
    f_words = np.fromiter(chain.from_iterable(produced), np.int64)
    # One link for each token f and each word e that could have produced it.
    choices = np.repeat(e_lengths, f_lengths)
    tokens = np.repeat(np.arange(len(f_words)), choices)
    sources = np.repeat(np.repeat(starts_of(e_lengths), f_lengths), choices) + positions_within(choices)
    cells, links = np.unique(e_words[sources] * size + f_words[tokens], return_inverse=True)
    e, f = np.divmod(cells, size)
    probabilities = np.ones(len(cells))
    for _ in range(_ITERATIONS):
        weights = probabilities[links]
        counts = np.bincount(links, weights / np.bincount(tokens, weights)[tokens])
        probabilities = counts / np.bincount(e, counts)[e]
    is_word = e < size
    return sparse.coo_array((probabilities[is_word], (e[is_word], f[is_word])), (size, size))


def similarities(given: Side, produced: Side, size: int, score: str) -> sparse.csr_array:
    """P(f | e); times the IDF of f (equation 8); times -log k(f | e) as well (equation 10)."""
    table = translation_table(given, produced, size)
    if score != "plain" and table.nnz:
        table.data *= np.log((len(produced) + 1) / _incidence(produced, size).sum(axis=0)[table.col])
    if score == "cooccurrence" and table.nnz:
        incidence = _incidence(given, size)
        together: Array = (incidence.T @ incidence).tocsr()[table.row, table.col]
        # Smoothed, or words that never meet would score infinity.
        table.data *= -np.log((together + 0.1) / (incidence.sum(axis=0)[table.row] + 0.1))
    return table.tocsr()


def without_shared(sentences: Side, others: Side) -> list[Sequence[int]]:
    """Each sentence less the words that its partner has too: what is left was paraphrased."""
    return [[word for word in one if word not in other] for one, other in zip(sentences, others, strict=True)]


def _incidence(side: Side, size: int) -> sparse.csr_array:
    cells = [(row, word) for row, sentence in enumerate(side) for word in set(sentence)]
    return sparse.csr_array((np.ones(len(cells)), tuple(np.array(cells).T)), (len(side), size))
