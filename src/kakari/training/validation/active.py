"""Active learning (the paper's 3.3): ask about the triple that is least like both the corpus and the known errors."""

from collections.abc import Sequence

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.validation.negatives import classes_of, distance_to_nearest, preference
from kakari.models.validation.precedents import Example
from kakari.models.validation.statistics import Measures, Statistics
from kakari.training.evaluation.curve import average_precision
from kakari.training.validation.train import fit_com

_SEED_SAMPLE = 100


class Selector:
    def __init__(self, pool: Measures, negatives: Array) -> None:
        self._log_prob, self._classes = pool.log_prob, classes_of(pool)
        self._distances = distance_to_nearest(self._classes, negatives)
        self._is_open = np.ones(len(self._classes), bool)

    def best(self) -> int | None:
        preferences = np.where(self._is_open, preference(self._log_prob, self._distances), -np.inf)
        return int(preferences.argmax()) if self._is_open.any() else None

    def close(self, index: int, is_ill_formed: bool) -> None:
        self._is_open[index] = False
        if is_ill_formed:
            self._distances = np.minimum(self._distances, distance_to_nearest(self._classes, self._classes[[index]]))


def simulate(examples: Sequence[Example], statistics: Statistics, step: int, seed: int) -> dict[str, list[list[float]]]:
    """By order of labelling: labels used, negatives among them, and Com's average precision on a held-out fifth."""
    covered = [example for example in examples if statistics.covers(example.triple)]
    shuffled = [covered[index] for index in np.random.default_rng(seed).permutation(len(covered))]
    test, pool = shuffled[: len(shuffled) // 5], shuffled[len(shuffled) // 5 :]
    tested, measures = (statistics.measure([example.triple for example in part]) for part in (test, pool))
    is_ok = np.array([example.is_ok for example in pool])
    selector, active = Selector(measures, classes_of(measures)[:0]), list[int]()
    while (index := selector.best()) is not None:
        active.append(len(active) if len(active) < _SEED_SAMPLE else index)
        selector.close(active[-1], not is_ok[active[-1]])

    def point(labelled: list[int]) -> list[float]:
        scores = fit_com(Measures(*(column[labelled] for column in measures)), is_ok[labelled]).score(tested)
        precision = average_precision(zip(scores.tolist(), (example.is_ok for example in test), strict=True))
        return [len(labelled), int((~is_ok[labelled]).sum()), 100 * precision]

    orders = {"active": active, "random": list(range(len(pool)))}
    return {
        name: [point(order[:size]) for size in range(_SEED_SAMPLE, len(pool) + 1, step)]
        for name, order in orders.items()
    }
