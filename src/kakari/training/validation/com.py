"""Fit Com, the paper's combination of the corpus's score with the distance to known errors."""

from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.validation.negatives import classes_of, distance_to_nearest, fit_confidence, mix
from kakari.models.validation.statistics import Measures
from kakari.training.evaluation.curve import average_precision

_FOLDS = 5


class Com(NamedTuple):
    negatives: Array
    confidences: Array
    beta: float
    held_out: Array  # each example's score, from negatives of other folds

    def score(self, measures: Measures) -> Array:
        return mix(measures.mi, distance_to_nearest(classes_of(measures), self.negatives), self.confidences, self.beta)


def fit_com(measures: Measures, is_ok: Array) -> Com:
    classes = classes_of(measures)
    distances = np.zeros(len(is_ok))
    for fold in range(_FOLDS):
        is_held_out = np.arange(len(is_ok)) % _FOLDS == fold
        distances[is_held_out] = distance_to_nearest(classes[is_held_out], classes[~is_held_out & ~is_ok])
    confidences = np.array([fit_confidence(scores, is_ok) for scores in (measures.mi, distances)])
    mixed = {beta / 10: mix(measures.mi, distances, confidences, beta / 10) for beta in range(1, 10)}
    beta = max(mixed, key=lambda beta: average_precision(zip(mixed[beta].tolist(), is_ok.tolist(), strict=True)))
    return Com(classes[~is_ok], confidences, beta, mixed[beta])
