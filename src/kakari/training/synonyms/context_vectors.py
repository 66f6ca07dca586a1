"""Word vectors made from the contexts that words have in the case frames."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import svds

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array, owners_of, unit_rows
from kakari.models.grammar.phrases import frame_key
from kakari.models.synonyms.words import ADJECTIVE, NOUN, VERB, Word
from kakari.text.inflection import NA_ADJECTIVE

_DIMENSIONS = 128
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
    slots, slot_counts = frames.slots_of(np.arange(len(frames.predicates)))
    vector_rows, example_counts = frames.examples_of(slots)
    nouns, counts = frames.counts_of(slots)
    predicates = owners_of(slot_counts).repeat(example_counts)  # by example, as are the rest
    cases = frames.slots["case"][slots].repeat(example_counts).astype(int)

    def count(owners: Array, partners: Array, numbers: Array) -> sparse.csr_array:
        """`numbers` has each word's number among the owners, or -1."""
        _, contexts = np.unique(partners.astype(int) * len(frames.cases) + cases, return_inverse=True)
        shape = max(owners.max(), numbers.max()) + 2, contexts.max() + 1  # the last row is empty
        return sparse.csr_array((counts.astype(float), (owners, contexts)), shape)[numbers]

    keys = (frame_key(word.lemma, word.conjugation_type != NA_ADJECTIVE) for word in words)
    kinds = np.array([word.kind for word in words])
    as_predicate = np.where(np.isin(kinds, [VERB, ADJECTIVE]), frames.predicates.numbers(keys), -1)
    as_noun = np.where(kinds == NOUN, frames.words.numbers(word.lemma for word in words), -1)
    return sparse.hstack([count(predicates, vector_rows, as_predicate), count(nouns, predicates, as_noun)], "csr")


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
