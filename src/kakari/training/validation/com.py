"""Fit Com, the paper's combination of the corpus's score with the distance to labelled triples."""

from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.validation.negatives import classes_of, fit_confidence, mix, neg_score
from kakari.models.validation.statistics import Measures
from kakari.training.evaluation.curve import average_precision

_FOLDS = 5


class Com(NamedTuple):
    negatives: Array
    positives: Array
    confidences: Array
    beta: float

    def neg(self, measures: Measures) -> Array:
        return neg_score(classes_of(measures), self.negatives, self.positives)

    def score(self, measures: Measures, neg: Array) -> Array:
        return mix(measures.mi, neg, self.confidences, self.beta)


def fit_com(measures: Measures, is_ok: Array) -> tuple[Com, Array]:
    """Also gives each example's Neg, from the labels of other folds."""
    classes, neg = classes_of(measures), np.zeros(len(is_ok))
    for fold in range(_FOLDS):
        is_held_out = np.arange(len(is_ok)) % _FOLDS == fold
        negatives, positives = classes[~is_held_out & ~is_ok], classes[~is_held_out & is_ok]
        neg[is_held_out] = neg_score(classes[is_held_out], negatives, positives)
    confidences = np.array([fit_confidence(scores, is_ok) for scores in (measures.mi, neg)])
    mixed = {beta / 10: mix(measures.mi, neg, confidences, beta / 10) for beta in range(1, 10)}
    beta = max(mixed, key=lambda beta: average_precision(zip(mixed[beta].tolist(), is_ok.tolist(), strict=True)))
    return Com(classes[~is_ok], classes[is_ok], confidences, beta), neg
