"""Add a user's text to statistics that are already learned.

The table of counts that they came from is not kept, so they are not fitted again. The counts are added up, PLSI takes
incremental EM steps, and a new word gets the embedding that known words like it have.
"""

from collections.abc import Callable, Mapping
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import logsumexp

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.models.validation.statistics import COUNT_SCALE, compress_classes, expand_classes, stand_ins
from kakari.models.validation.triples import Triple
from kakari.models.vectors.thesaurus import Thesaurus
from kakari.training.validation.counts import LEAST_COUNT, count_table, hashed, pack_seen, totals_by
from kakari.training.validation.texts import lemma_and_variant

_STEPS = 5
_NOUN_SAMPLE = 3000


class _Vocabulary(NamedTuple):
    words: StringIndex
    old_rows: Array  # each word's number in the old vocabulary, or -1
    old_counts: Array
    counts: Array


def add_triples(
    old: Mapping[str, Array], counts: Mapping[Triple, float], thesaurus: Thesaurus, seed: int
) -> dict[str, Array]:
    """The arrays that `Statistics` reads, for the old text and the new together."""
    grown = {part: _grow(old, part, counts, attrgetter(part)) for part in ("slot", "noun", "verb")}
    arrays = {f"{part}s": vocabulary.words.array for part, vocabulary in grown.items()}
    arrays |= {f"{part}_counts": vocabulary.counts for part, vocabulary in grown.items()}
    slots, nouns = grown["slot"], grown["noun"]
    table = count_table(counts, slots.words, nouns.words)
    for name in "pos", "neg":
        arrays |= _update_plsi(old, name, table, slots, nouns)
    lemmas = (lemma_and_variant(slot)[0] for slot in slots.words.strings())
    for part, words in ("slot", lemmas), ("noun", nouns.words.strings()):
        descriptions = np.hstack([thesaurus.matrix(words), np.sqrt(expand_classes(arrays[f"pos_{part}s"]))])
        arrays[f"{part}_embeddings"] = _extend(old[f"{part}_embeddings"], grown[part].old_rows, descriptions)
    arrays["slot_offsets"] = _offsets(old["slot_offsets"], arrays, slots.old_rows, seed)
    arrays["stand_ins"] = stand_ins(nouns.words, nouns.counts, thesaurus)
    hashes, values = hashed(counts)
    hashes, places = np.unique(np.concatenate([old["seen_hashes"], hashes]), return_inverse=True)
    values = np.concatenate([np.expm1(old["seen_counts"] / COUNT_SCALE), values])
    return arrays | pack_seen(hashes, np.bincount(places, values))


def _grow(
    old: Mapping[str, Array], part: str, counts: Mapping[Triple, float], key: Callable[[Triple], str]
) -> _Vocabulary:
    known, totals = StringIndex(old[f"{part}s"]), totals_by(key, counts)
    index = StringIndex.build([*known.strings(), *(word for word, total in totals.items() if total >= LEAST_COUNT)])
    words = index.strings()
    rows = known.numbers(words)
    old_counts = np.where(rows >= 0, old[f"{part}_counts"][rows], 0)
    return _Vocabulary(index, rows, old_counts, old_counts + np.array([totals.get(w, 0) for w in words], np.float32))


def _update_plsi(
    old: Mapping[str, Array], name: str, table: sparse.csr_array, slots: _Vocabulary, nouns: _Vocabulary
) -> dict[str, Array]:
    """Each word's classes are the mean of what the old text and the new give it, weighted by its counts in each."""
    classes, cells = old[f"{name}_classes"], table.tocoo()
    slot_prior, noun_prior = (
        expand_classes(old[f"{name}_{part}"][words.old_rows]) * words.old_counts[:, None] + 0.1 * classes
        for part, words in (("slots", slots), ("nouns", nouns))
    )
    slot_classes, noun_classes = _normalised(slot_prior), _normalised(noun_prior)
    for _ in range(_STEPS):
        ratios = noun_classes / classes
        overlaps = np.einsum("ij,ij->i", slot_classes[cells.row], ratios[cells.col])
        shares = sparse.csr_array((cells.data / overlaps, (cells.row, cells.col)), table.shape)
        slot_classes, noun_classes = (
            _normalised(slot_prior + slot_classes * (shares @ ratios)),
            _normalised(noun_prior + ratios * (shares.T @ slot_classes)),
        )
    return {
        f"{name}_slots": compress_classes(slot_classes),
        f"{name}_nouns": compress_classes(noun_classes),
        f"{name}_classes": classes,
    }


def _normalised(rows: Array) -> Array:
    shares: Array = rows / rows.sum(axis=1, keepdims=True)
    return shares


def _extend(old: Array, old_rows: Array, descriptions: Array) -> Array:
    """The old embeddings, and for each new word a ridge regression's estimate from its description."""
    embeddings: Array = old[old_rows]
    is_new = old_rows < 0
    known = descriptions[~is_new]
    mapping = np.linalg.solve(known.T @ known + np.eye(known.shape[1]), known.T @ embeddings[~is_new])
    embeddings[is_new] = descriptions[is_new] @ mapping
    return embeddings


def _offsets(old: Array, arrays: Mapping[str, Array], old_rows: Array, seed: int) -> Array:
    """Each new slot's log partition function, on a sample of nouns as frequent as in the text."""
    offsets: Array = old[old_rows]
    counts = arrays["noun_counts"].astype(float)
    sample = np.random.default_rng(seed).choice(len(counts), _NOUN_SAMPLE, p=counts / counts.sum())
    nouns = arrays["noun_embeddings"][sample].astype(np.float32)
    for row in np.flatnonzero(old_rows < 0):
        offsets[row] = logsumexp(nouns @ arrays["slot_embeddings"][row]) - np.log(_NOUN_SAMPLE)
    return offsets
