"""The paper's Neg (3.2.2), and the mapping from a score to a confidence that Com needs (3.2.3)."""

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.validation.statistics import Measures

FARTHEST = 2 * np.log(2)  # two divergences, each at its greatest
_INTERVALS = 8
_SHORTLIST = 8


def jensen_shannon(one: Array, other: Array) -> Array:
    mean = (one + other) / 2
    divergence: Array = (one * np.log(one / mean) + other * np.log(other / mean)).sum(axis=-1) / 2
    return divergence


def classes_of(measures: Measures) -> Array:
    """(triples, 2, classes): P(Z | vc) and P(Z | n)."""
    return np.array([measures.slot_classes, measures.noun_classes], np.float32).swapaxes(0, 1)


def distance_to_nearest(classes: Array, negatives: Array) -> Array:
    """Score_Neg with k = 1. The Hellinger distance is one matrix product, and picks the few worth trying."""
    if not len(negatives):
        return np.full(len(classes), FARTHEST)
    roots = np.sqrt(classes).reshape(len(classes), negatives[0].size)
    affinity = roots @ np.sqrt(negatives).reshape(len(negatives), -1).T  # (triples, negatives)
    shortlist = np.argpartition(-affinity, min(_SHORTLIST, len(negatives)) - 1, axis=1)[:, :_SHORTLIST]
    distances: Array = jensen_shannon(classes[:, None], negatives[shortlist]).sum(axis=-1).min(axis=1)
    return distances


def fit_confidence(scores: Array, is_ok: Array) -> Array:
    """Points (s, C) to interpolate between: each interval's median, and its share of well-formed triples."""
    intervals = np.array_split(np.argsort(scores, kind="stable"), min(_INTERVALS, len(scores)))
    medians, shares = np.array([(np.median(scores[part]), is_ok[part].mean()) for part in intervals]).T
    return np.array([medians, np.maximum.accumulate(shares) + np.linspace(0, 1e-3, len(shares))])


def mix(mi: Array, distances: Array, confidences: Array, beta: float) -> Array:
    """Score_Com = β C_Pos + (1 − β) C_Neg."""
    mixed: Array = beta * np.interp(mi, *confidences[0]) + (1 - beta) * np.interp(distances, *confidences[1])
    return np.minimum(mixed, 1)


def preference(log_prob: Array, distances: Array) -> Array:
    """How much labelling a triple would teach (3.3): Preference(x) = −s log p."""
    preferred: Array = -distances * log_prob
    return preferred
