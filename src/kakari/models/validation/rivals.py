"""Pre-emption: 靴を着る is wrong because, with 靴, 履く is so often said in its place.

Every model that generalises likes such a pair, since 着る takes things like shoes. The evidence is that two common
words have never met.
"""

import math
from collections.abc import Mapping

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.models.validation.statistics import Statistics
from kakari.models.validation.triples import Triple

COMMON = 80  # uses of a noun, or of a verb with a case
_TELLING = 2.0  # the pre-emption at which a triple is as likely wrong as right


class Rivals:
    """For each common verb and case, the most similar others. Version 1 of the model has none."""

    def __init__(self, arrays: Mapping[str, Array], statistics: Statistics) -> None:
        self._arrays, self._statistics = arrays, statistics
        self._nouns = StringIndex(arrays["nouns"])
        common = arrays.get("common_slots", np.zeros(0, int))
        slots = list(map(StringIndex(arrays["slots"]).string, common.tolist()))
        self._rows = {slot: row for row, slot in enumerate(slots)}
        self._verbs = [slot.rpartition(" ")[0] for slot in slots]
        self._slot_counts = arrays["slot_counts"][common]

    def ceiling(self, triple: Triple) -> float:
        """The most that a triple that was never seen can score."""
        return 1 / (1 + (self.preemption(triple) / _TELLING) ** 2)

    def preemption(self, triple: Triple) -> float:
        """How often it would be seen if its verb took the noun as its rivals do, times their share of the noun."""
        row, noun = self._rows.get(triple.slot), self._nouns.get(triple.noun)
        if row is None or noun < 0 or self._arrays["noun_counts"][noun] < COMMON:
            return 0
        rivals, log_count = self._arrays["rivals"][row], self._statistics.log_count
        _, case, word = triple
        counts = [math.expm1(log_count(Triple(self._verbs[rival], case, word))) for rival in rivals.tolist()]
        if self._arrays["is_respelling"][row].dot(counts):  # はく is no rival to 履く
            return 0
        expected = sum(counts) * self._slot_counts[row] / self._slot_counts[rivals].sum()
        return float(expected * sum(counts) / self._arrays["noun_counts"][noun])
