"""Word vectors made from the contexts that words have in the case frames."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import svds

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array, unit_rows
from kakari.models.synonyms.words import NOUN, Word

_DIMENSIONS = 200
_LEAST_SINGULAR_VALUE = 1e-3


class ContextVectors(NamedTuple):
    vectors: Array  # (words, dimensions): of unit length, or zero for a word that no frame holds
    support: Array  # (words,): the log of how often the frames saw each, scaled to about 1 for a common word


def context_vectors(words: Sequence[Word], frames: FrameDictionary) -> ContextVectors:
    """A predicate is known by the words in its cases, and a noun by the cases that it fills."""
    counts = _count_contexts(words, frames)
    weighted, totals = _weigh_by_pmi(counts), counts.sum(axis=1)
    is_noun = np.array([word.kind == NOUN for word in words])
    has_context = weighted.sum(axis=1) > 0
    vectors = np.zeros((len(words), _DIMENSIONS), np.float32)
    for is_of_class in is_noun, ~is_noun:  # the two share no context, so each gets all the dimensions
        rows = np.flatnonzero(is_of_class & has_context)
        reduced = _left_singular_vectors(weighted[rows])
        vectors[rows, : reduced.shape[1]] = reduced
    return ContextVectors(unit_rows(vectors), np.log1p(totals) / 8)


def _count_contexts(words: Sequence[Word], frames: FrameDictionary) -> sparse.csr_array:
    """(words, contexts). A context is a case with a noun's row in the thesaurus, or a case with a predicate."""
    predicate_rows = {word.lemma + "だ" * (word.conjugation_type == "形状詞"): row for row, word in enumerate(words)}
    noun_rows = {word.lemma: row for row, word in enumerate(words) if word.kind == NOUN}
    contexts: dict[tuple[str, int | str], int] = {}
    rows, columns, counts = [], [], []

    def add(row: int | None, context: tuple[str, int | str], count: float) -> None:
        if row is not None:
            rows.append(row)
            columns.append(contexts.setdefault(context, len(contexts)))
            counts.append(count)

    for predicate in frames.predicates.strings():
        for frame in frames.unpack(predicate):
            for case, examples in frame.cases.items():
                for noun, count in examples.items():
                    add(predicate_rows.get(predicate), (case, frames.thesaurus.row(noun)), count)
                    add(noun_rows.get(noun), (case, predicate), count)
    return sparse.csr_array((counts, (rows, columns)), (len(words), len(contexts)), dtype=float)


def _weigh_by_pmi(counts: sparse.csr_array) -> sparse.csr_array:
    """The geometric mean of positive pointwise mutual information and log frequency."""
    cells = counts.tocoo()
    expected = counts.sum(axis=1)[cells.row] * counts.sum(axis=0)[cells.col] / counts.sum()
    pmi = np.log(cells.data / expected)
    weights = np.sqrt(np.maximum(pmi, 0) * np.log1p(cells.data))
    return sparse.csr_array((weights.astype(np.float32), cells.coords), counts.shape)


def _left_singular_vectors(table: sparse.csr_array) -> Array:
    """(rows, up to `_DIMENSIONS`), by truncated SVD of the rows scaled to nearly unit length."""
    table = sparse.diags_array(1 / np.sqrt((table * table).sum(axis=1) + 1)).astype(np.float32) @ table
    if min(table.shape) > _DIMENSIONS:
        start = np.random.default_rng(0).standard_normal(min(table.shape))
        left, values, _ = svds(table, _DIMENSIONS, v0=start, return_singular_vectors="u")
    else:  # too small to truncate
        left, values, _ = np.linalg.svd(table.toarray(), full_matrices=False)
    vectors: Array = left[:, values > _LEAST_SINGULAR_VALUE]
    return vectors
