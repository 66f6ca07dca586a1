"""Word vectors made from the company that words keep in the case frames."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array, unit_rows
from kakari.models.synonyms.words import NOUN, Word

_DIMENSIONS = 200


def frame_vectors(words: Sequence[Word], frames: FrameDictionary) -> tuple[Array, Array]:
    """A predicate is known by the words in its cases, and a noun by the cases that it fills. Also how well each is."""
    number = {word.lemma + "だ" * (word.conjugation_type == "形状詞"): index for index, word in enumerate(words)}
    nouns = {word.lemma: index for index, word in enumerate(words) if word.kind == NOUN}
    columns: dict[tuple[str, object], int] = {}
    cells = []
    for predicate in frames.predicates.strings():
        for frame in frames.unpack(predicate):
            for case, noun, count in ((c, *item) for c, examples in frame.cases.items() for item in examples.items()):
                if predicate in number:
                    cells.append(
                        (number[predicate], columns.setdefault((case, frames.thesaurus.row(noun)), len(columns)), count)
                    )
                if noun in nouns:
                    cells.append((nouns[noun], columns.setdefault((case, predicate), len(columns)), count))
    owners, places, counts = np.array(cells).T
    table = (
        sparse.coo_array((counts, (owners.astype(int), places.astype(int))), (len(words), len(columns))).tocsr().tocoo()
    )
    totals = table.sum(axis=1)
    pmi = np.log(table.data * table.sum() / (totals[table.row] * table.sum(axis=0)[table.col]))
    table.data = np.sqrt(np.maximum(pmi, 0) * np.log1p(table.data)).astype(np.float32)
    reduced = np.zeros((len(words), _DIMENSIONS), np.float32)
    for is_noun in True, False:
        part = np.flatnonzero([(word.kind == NOUN) == is_noun for word in words])
        reduced[part] = _principal_components(table.tocsr()[part])
    return unit_rows(reduced), np.log1p(totals) / 8


def _principal_components(table: sparse.csr_array) -> Array:
    """By subspace iteration from a random start, on rows of unit length."""
    table = sparse.diags_array(1 / np.sqrt((table * table).sum(axis=1) + 1)).astype(np.float32) @ table
    basis = np.random.default_rng(0).standard_normal((table.shape[0], _DIMENSIONS), np.float32)
    for _ in range(3):
        basis = np.linalg.qr(table @ (table.T @ basis))[0]
    return np.pad(basis, [(0, 0), (0, _DIMENSIONS - basis.shape[1])])
