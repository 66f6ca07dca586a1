"""What the raw text says about a triple: the paper's Pos, counts, and the plausibility model."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import HashSet, StringIndex
from kakari.models.grammar.phrases import word_hash
from kakari.models.validation.triples import Triple
from kakari.models.vectors.thesaurus import Thesaurus

COUNT_SCALE = 8  # log counts are kept in a byte
_CUBES = np.maximum(np.arange(256, dtype=np.float32), 1) ** 3
_LEAST_VERB_COUNT = 3
_STAND_IN_LIKENESS = 0.5


def triple_hash(triple: Triple) -> int:
    return word_hash(" ".join(triple))


def compress_classes(probabilities: Array) -> Array:
    """A byte for each; the root keeps the small ones apart."""
    return np.round(255 * np.cbrt(probabilities)).astype(np.uint8)


def _expand_classes(compressed: Array) -> Array:
    cubes = _CUBES.take(compressed)
    probabilities: Array = cubes / np.add.reduce(cubes, -1, keepdims=True)
    return probabilities


class Measures(NamedTuple):
    """Each has a value for every triple."""

    log_prob: Array
    mi: Array
    log_dice: Array
    plausibility: Array
    log_count: Array
    log_slot_count: Array
    log_noun_count: Array
    log_verb_count: Array
    slot_classes: Array  # for Neg
    noun_classes: Array
    slot_embeddings: Array
    noun_embeddings: Array


class Statistics:
    def __init__(self, arrays: Mapping[str, Array], thesaurus: Thesaurus) -> None:
        self._arrays, self._thesaurus = arrays, thesaurus
        self._slots, self._nouns, self._verbs = (StringIndex(arrays[name]) for name in ("slots", "nouns", "verbs"))
        self._hashes = HashSet(arrays["seen_hashes"])
        self._log_total = math.log(arrays["slot_counts"].sum())
        self._noun_number = lru_cache(maxsize=1 << 14)(self._find_noun)

    def covers(self, triple: Triple) -> bool:
        """Without evidence on both words there is nothing to judge by."""
        verb = self._verbs.get(triple.verb)
        return (
            verb >= 0 and self._arrays["verb_counts"][verb] >= _LEAST_VERB_COUNT and self._noun_number(triple.noun) >= 0
        )

    def measure(self, triples: Sequence[Triple]) -> Measures:
        """For triples that it covers. A case never seen with the verb says nothing of the noun, and counts as rare."""
        arrays = self._arrays
        slots = self._slots.numbers([triple.slot for triple in triples])
        nouns, has_slot = np.array([self._noun_number(triple.noun) for triple in triples], int), slots >= 0
        log_slot = np.log(np.where(has_slot, arrays["slot_counts"][slots], 0.5))
        log_noun = np.log(
            [arrays["noun_counts"][n] if t.noun in self._nouns else 1 for t, n in zip(triples, nouns, strict=True)]
        )
        # P(vc, n) / P(vc) P(n) = Σz P(z|vc) P(z|n) / P(z)
        overlap = _expand_classes(arrays["pos_slots"][slots]) * _expand_classes(arrays["pos_nouns"][nouns])
        mi = np.log((overlap / arrays["pos_classes"]).sum(axis=1)) * has_slot
        log_prob = mi + log_slot + log_noun - 2 * self._log_total
        slot_embeddings = arrays["slot_embeddings"][slots].astype(np.float32) * has_slot[:, None]
        noun_embeddings = arrays["noun_embeddings"][nouns].astype(np.float32)
        return Measures(
            log_prob,
            mi,
            math.log(2) + log_prob - np.logaddexp(log_slot, log_noun) + self._log_total,
            (slot_embeddings * noun_embeddings).sum(axis=1) - arrays["slot_offsets"][slots] * has_slot,
            np.array([self._log_count(triple) for triple in triples]),
            log_slot,
            log_noun,
            np.log(arrays["verb_counts"][[self._verbs[triple.verb] for triple in triples]]),
            np.where(has_slot[:, None], _expand_classes(arrays["neg_slots"][slots]), arrays["neg_classes"]),
            _expand_classes(arrays["neg_nouns"][nouns]),
            slot_embeddings,
            noun_embeddings,
        )

    def _log_count(self, triple: Triple) -> float:
        place = self._hashes.find(triple_hash(triple))
        return float(self._arrays["seen_counts"][place]) / COUNT_SCALE if place >= 0 else 0.0

    def _find_noun(self, noun: str) -> int:
        """A noun that the text lacks is spoken for by the one most like it."""
        number = self._nouns.get(noun)
        return number if number >= 0 else int(self._arrays["stand_ins"][self._thesaurus.row(noun)])


def stand_ins(nouns: StringIndex, counts: Array, thesaurus: Thesaurus) -> Array:
    """For each row of the word vectors, the likest of these nouns, or -1. A commoner one wins a near tie."""
    vectors, bonus = thesaurus.matrix(nouns.strings()), 0.01 * np.log(counts)
    found = []
    for rows in np.array_split(thesaurus.vectors.matrix, 20):
        likeness = rows @ vectors.T + bonus
        found.append(np.where(likeness.max(axis=1) > _STAND_IN_LIKENESS, likeness.argmax(axis=1), -1))
    return np.concatenate(found).astype(np.int32)
