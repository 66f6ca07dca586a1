"""What the raw text says about a triple: the paper's Pos, counts, and the plausibility model."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import HashSet, StringIndex
from kakari.models.grammar.phrases import word_hash
from kakari.models.validation.triples import PARTICLES, Triple
from kakari.models.vectors.thesaurus import Thesaurus

COUNT_SCALE = 8  # log counts are kept in a byte
_CUBES = np.maximum(np.arange(256, dtype=np.float32), 1) ** 3
_LEAST_VERB_COUNT = 3
_STAND_IN_SIMILARITY = 0.5
_UNSEEN_SLOT_MI = -4.0  # lower than that of 19 in 20 substitutions


def triple_hash(triple: Triple) -> int:
    return word_hash(" ".join(triple))


def compress_classes(probabilities: Array) -> Array:
    """A byte for each probability; the cube root keeps the small ones apart."""
    return np.round(255 * np.cbrt(probabilities)).astype(np.uint8)


def expand_classes(compressed: Array) -> Array:
    cubes = _CUBES.take(compressed)
    probabilities: Array = cubes / np.add.reduce(cubes, -1, keepdims=True)
    return probabilities


class Measures(NamedTuple):
    """What the raw text says of several triples ⟨v, c, n⟩. A slot is a verb with a case. Each is by triple."""

    log_prob: Array  # the paper's Prob
    mi: Array  # and its MI
    log_dice: Array
    plausibility: Array  # by the embeddings
    log_count: Array
    log_slot_count: Array
    log_noun_count: Array
    log_verb_count: Array
    slot_classes: Array  # (triples, classes): P(Z | vc), for Neg
    noun_classes: Array  # P(Z | n)
    slot_embeddings: Array  # (triples, dimensions)
    noun_embeddings: Array

    @property
    def log_case_share(self) -> Array:
        """log P(c | v)."""
        share: Array = self.log_slot_count - self.log_verb_count
        return share


class Statistics:
    def __init__(self, arrays: Mapping[str, Array], thesaurus: Thesaurus) -> None:
        self._arrays, self._thesaurus = arrays, thesaurus
        self._slots, self._nouns, self._verbs = (StringIndex(arrays[name]) for name in ("slots", "nouns", "verbs"))
        self._hashes = HashSet(arrays["seen_hashes"])
        self._log_total = math.log(arrays["slot_counts"].sum())
        self._noun_number = lru_cache(maxsize=2**14)(self._find_noun)

    def covers(self, triple: Triple) -> bool:
        """Whether there is evidence on both its words; without that there is nothing to judge by."""
        verb = self._verbs.get(triple.verb) if triple.case in PARTICLES else -1
        return (
            verb >= 0 and self._arrays["verb_counts"][verb] >= _LEAST_VERB_COUNT and self._noun_number(triple.noun) >= 0
        )

    def has_met(self, triple: Triple) -> bool:
        """Whether the text had either of its words."""
        return triple.noun in self._nouns or triple.verb in self._verbs

    def measure(self, triples: Sequence[Triple]) -> Measures:
        """Measure triples that it covers. A case unseen with the verb counts as rare, and as ill suited to any noun."""
        arrays = self._arrays
        slots = self._slots.numbers([triple.slot for triple in triples])
        nouns, has_slot = np.array([self._noun_number(triple.noun) for triple in triples], int), slots >= 0
        log_slot = np.log(np.where(has_slot, arrays["slot_counts"][slots], 0.5))
        log_noun = np.log(
            [arrays["noun_counts"][n] if t.noun in self._nouns else 1 for t, n in zip(triples, nouns, strict=True)]
        )
        # P(vc, n) / P(vc) P(n) = Σz P(z|vc) P(z|n) / P(z)
        overlap = expand_classes(arrays["pos_slots"][slots]) * expand_classes(arrays["pos_nouns"][nouns])
        mi = np.where(has_slot, np.log((overlap / arrays["pos_classes"]).sum(axis=1)), _UNSEEN_SLOT_MI)
        log_prob = mi + log_slot + log_noun - 2 * self._log_total
        slot_embeddings = arrays["slot_embeddings"][slots].astype(np.float32) * has_slot[:, None]
        noun_embeddings = arrays["noun_embeddings"][nouns].astype(np.float32)
        slot_classes = expand_classes(arrays["neg_slots"][slots])
        return Measures(
            log_prob=log_prob,
            mi=mi,
            log_dice=math.log(2) + log_prob - np.logaddexp(log_slot, log_noun) + self._log_total,
            plausibility=(slot_embeddings * noun_embeddings).sum(axis=1) - arrays["slot_offsets"][slots] * has_slot,
            log_count=np.array([self.log_count(triple) for triple in triples]),
            log_slot_count=log_slot,
            log_noun_count=log_noun,
            log_verb_count=np.log(arrays["verb_counts"][[self._verbs[triple.verb] for triple in triples]]),
            slot_classes=np.where(has_slot[:, None], slot_classes, arrays["neg_classes"]),
            noun_classes=expand_classes(arrays["neg_nouns"][nouns]),
            slot_embeddings=slot_embeddings,
            noun_embeddings=noun_embeddings,
        )

    def log_count(self, triple: Triple) -> float:
        """log(1 + how often it was seen)."""
        place = self._hashes.find(triple_hash(triple))
        return float(self._arrays["seen_counts"][place]) / COUNT_SCALE if place >= 0 else 0.0

    def _find_noun(self, noun: str) -> int:
        """A noun's number, or that of the most similar one if the text lacks it, or -1."""
        number = self._nouns.get(noun)
        return number if number >= 0 else int(self._arrays["stand_ins"][self._thesaurus.row(noun)])


def stand_ins(nouns: StringIndex, counts: Array, thesaurus: Thesaurus) -> Array:
    """For each row of the word vectors, the most similar of these nouns, or -1. The commoner wins a near tie."""
    vectors, bonus = thesaurus.matrix(nouns.strings()), 0.01 * np.log(counts)
    found = []
    for rows in np.array_split(thesaurus.vectors.matrix, 20):
        scores = rows @ vectors.T + bonus
        found.append(np.where(scores.max(axis=1) > _STAND_IN_SIMILARITY, scores.argmax(axis=1), -1))
    return np.concatenate(found).astype(np.int32)
