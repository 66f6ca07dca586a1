"""Weigh the frames' opinion of a hidden case with the parser's."""

from collections.abc import Mapping

import numpy as np

from kakari.models.arrays import Array, softmax
from kakari.models.frames.dictionary import ABSENT
from kakari.models.frames.frame import OUTER
from kakari.models.frames.matching import FrameMatch
from kakari.models.parser.scores import CASES

# The dictionary's first columns, and the parser's after its "no case".
CHOICES = CASES[1 : CASES.index(OUTER) + 1]
KINDS = ("topic", "relative")
TRAITS = 11


def traits_of(match: FrameMatch, assigned: Mapping[int, str], argument: int, logits: Array) -> Array:
    """By case in `CHOICES` and trait. Each trait has one weight for all cases, and one for each."""
    size = len(CHOICES)
    traits = np.zeros((size, TRAITS), np.float32)
    traits[:, 0] = np.log(softmax(logits[1 : size + 1]) + 1e-4)
    traits[:, 1] = 1
    traits[:, 2] = [case in match.overt.values() for case in CHOICES]
    traits[CHOICES.index(OUTER), 3] = match.is_outer_noun(argument)
    if frames := match.frames:
        likeness, frequencies = match.likeness[argument, :, :size], frames.frequencies[:, :size]
        totals, chosen = frequencies.sum(axis=0), match.best_frame({**match.overt, **assigned})
        traits[CHOICES.index(assigned[argument]), 4] = 1
        traits[:, 5] = likeness[chosen]
        traits[:, 6] = likeness.max(axis=0)
        traits[:, 7] = (likeness * frequencies).sum(axis=0) / (totals + 1)
        traits[:, 8] = np.sqrt(totals / max(totals.sum(), 1))
        traits[:, 9] = np.log1p(((likeness > 0.999) * frequencies).sum(axis=0)) / 4  # the very word was seen there
        traits[:, 10] = likeness[chosen] == ABSENT
    return traits


def weigh(traits: Array, weights: Array) -> Array:
    """`weights` has a row for each case and a last one that all share."""
    scores: Array = (traits * (weights[:-1] + weights[-1])).sum(axis=-1)
    return scores
