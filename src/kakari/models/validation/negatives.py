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


def distance_to_nearest(classes: Array, labelled: Array, k: int = 1) -> Array:
    """The mean Dist to the k nearest, the i-th weighted by 1 / i.

    The Hellinger distance is one matrix product, and picks the few worth trying.
    """
    if not len(labelled):
        return np.full(len(classes), FARTHEST)
    roots = np.sqrt(classes).reshape(len(classes), labelled[0].size)
    affinity = roots @ np.sqrt(labelled).reshape(len(labelled), -1).T  # (triples, labelled)
    shortlist = np.argpartition(-affinity, min(_SHORTLIST, len(labelled)) - 1, axis=1)[:, :_SHORTLIST]
    nearest = np.sort(jensen_shannon(classes[:, None], labelled[shortlist]).sum(axis=-1))[:, :k]
    weights = 1 / np.arange(1, nearest.shape[1] + 1)
    distances: Array = nearest @ weights / weights.sum()
    return distances


def neg_score(classes: Array, negatives: Array, positives: Array | None) -> Array:
    """Score_Neg, from 0 to `FARTHEST`, set against the distance to well-formed labels as the paper's 5 proposes.

    Version 1 of the model kept no `positives`, and has the distance to the nearest negative alone.
    """
    if positives is None:
        return distance_to_nearest(classes, negatives)
    to_ill_formed, to_well_formed = (distance_to_nearest(classes, some, _SHORTLIST) for some in (negatives, positives))
    score: Array = FARTHEST * to_ill_formed / (to_ill_formed + to_well_formed + 1e-9)
    return score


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
    """How much labelling a triple would teach (3.3): Preference(x) = −s log p.

    The paper's s is the distance to the nearest error, which leads it to oddities that are like nothing else. Ours is
    the distance to the nearest well-formed label: it asks where errors may be, until it has found what is right there.
    """
    preferred: Array = -distances * log_prob
    return preferred
