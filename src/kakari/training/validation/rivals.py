"""Find each common verb's rivals: the verbs most like it that take the same case, in the same voice."""

from collections.abc import Mapping

import numpy as np

from kakari.models.core.arrays import Array, unit_rows
from kakari.models.core.lookup import StringIndex
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.validation.rivals import COMMON
from kakari.models.vectors.thesaurus import Thesaurus
from kakari.training.validation.texts import lemma_and_variant

_RIVALS = 16


def find_rivals(arrays: Mapping[str, Array], thesaurus: Thesaurus) -> dict[str, Array]:
    """The arrays that `Rivals` reads, from those of `Statistics`. A slot is a verb with one of its cases."""
    slots, common = StringIndex(arrays["slots"]), np.flatnonzero(arrays["slot_counts"] >= COMMON)
    described = [lemma_and_variant(slots.string(number)) for number in common.tolist()]
    lemmas, variants = [lemma for lemma, _ in described], np.array([variant for _, variant in described])
    # Alike in meaning, and in the nouns that they take.
    points = np.hstack([thesaurus.matrix(lemmas), unit_rows(arrays["slot_embeddings"][common].astype(np.float32))])
    rivals = np.arange(len(common)).repeat(_RIVALS).reshape(-1, _RIVALS)  # with too few, a slot fills in for them
    for variant in np.unique(variants):
        rows = np.flatnonzero(variants == variant)
        similarities = points[rows] @ points[rows].T
        np.fill_diagonal(similarities, -np.inf)
        nearest = rows[np.argsort(-similarities, axis=1)[:, :_RIVALS]]
        rivals[rows, : nearest.shape[1]] = nearest
    headwords = np.array(list(map(_headword, lemmas)))
    return {
        "common_slots": common.astype(np.int32),
        "rivals": rivals.astype(np.min_scalar_type(len(common))),
        "is_respelling": headwords[rivals] == headwords[:, None],
    }


def _headword(lemma: str) -> str:
    return "".join(word.headword or word.surface for word in shared_tokenizer().analyse(lemma)[0].lexemes)
