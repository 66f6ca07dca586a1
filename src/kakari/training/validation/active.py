"""Active learning (the paper's 3.3): ask about the triple that is least like both the corpus and the good labels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.validation.negatives import classes_of, distance_to_nearest, preference
from kakari.models.validation.precedents import Example
from kakari.models.validation.statistics import Measures, Statistics
from kakari.training.evaluation.curve import average_precision
from kakari.training.validation.com import fit_com

_SEED_SAMPLE = 100


class Progress(NamedTuple):
    """A point of a learning curve."""

    labels: float
    negatives: float  # among those labels
    average_precision: float


class Selector:
    """Offers the triples of a pool one by one, and learns from each that is well formed."""

    def __init__(self, pool: Measures, positives: Array) -> None:
        self._log_prob, self._classes = pool.log_prob, classes_of(pool)
        self._distances = distance_to_nearest(self._classes, positives)
        self._is_open = np.ones(len(self._classes), bool)

    def best(self) -> int | None:
        preferences = np.where(self._is_open, preference(self._log_prob, self._distances), -np.inf)
        return int(preferences.argmax()) if self._is_open.any() else None

    def close(self, index: int, is_ok: bool) -> None:
        self._is_open[index] = False
        if is_ok:
            self._distances = np.minimum(self._distances, distance_to_nearest(self._classes, self._classes[[index]]))


def simulate(examples: Sequence[Example], statistics: Statistics, step: int, seed: int) -> dict[str, list[Progress]]:
    """Com's learning curve on a held-out fifth, with the rest labelled in active and in random order."""
    covered = [example for example in examples if statistics.covers(example.triple)]
    shuffled = [covered[index] for index in np.random.default_rng(seed).permutation(len(covered))]
    test, pool = shuffled[: len(shuffled) // 5], shuffled[len(shuffled) // 5 :]
    test_measures = statistics.measure([example.triple for example in test])
    measures = statistics.measure([example.triple for example in pool])
    is_ok = np.array([example.is_ok for example in pool])

    def progress_with(labelled: list[int]) -> Progress:
        com, _ = fit_com(Measures(*(column[labelled] for column in measures)), is_ok[labelled])
        scores = com.score(test_measures, com.neg(test_measures))
        scored = zip(scores.tolist(), (example.is_ok for example in test), strict=True)
        return Progress(len(labelled), int((~is_ok[labelled]).sum()), 100 * average_precision(scored))

    orders = {"active": _active_order(measures, is_ok), "random": list(range(len(pool)))}
    sizes = range(_SEED_SAMPLE, len(pool) + 1, step)
    return {name: [progress_with(order[:size]) for size in sizes] for name, order in orders.items()}


def _active_order(pool: Measures, is_ok: Array) -> list[int]:
    """The pool is shuffled, so its first triples serve as the random sample that learning starts from."""
    selector = Selector(pool, positives=classes_of(pool)[:0])
    order: list[int] = []
    while (best := selector.best()) is not None:
        index = len(order) if len(order) < _SEED_SAMPLE else best
        selector.close(index, is_ok=is_ok[index])
        order.append(index)
    return order
