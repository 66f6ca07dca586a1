"""Weigh the frames' opinion of a hidden case with the parser's."""

from collections.abc import Mapping, Sequence

import numpy as np

from kakari.models.case.clauses import CHOICES, Cases
from kakari.models.case.frame import OUTER
from kakari.models.case.matching import ABSENT, FrameMatches
from kakari.models.core.arrays import Array, softmax

KINDS = ("topic", "relative")
TRAITS = 11
_FROM_FRAMES = slice(4, TRAITS)


def traits_of(matches: FrameMatches, assigned: Mapping[int, Cases], arguments: Sequence[int], logits: Array) -> Array:
    """By argument, case in `CHOICES` and trait. Each trait has one weight for all cases, and one for each."""
    size, overt, each = len(CHOICES), matches.clauses.overt, np.arange(len(arguments))
    clauses: list[int] = matches.clause_of[arguments].tolist()
    traits = np.zeros((len(arguments), size, TRAITS), np.float32)
    traits[..., 0] = np.log(softmax(logits[:, 1 : size + 1]) + 1e-4)
    traits[..., 1] = 1
    for row, argument, clause in zip(traits, arguments, clauses, strict=True):
        for case in overt[clause].values():
            if case in CHOICES:
                row[CHOICES.index(case), 2] = 1
        row[CHOICES.index(OUTER), 3] = matches.is_outer_noun(argument)
        row[CHOICES.index(assigned[clause][argument]), 4] = 1

    likeness, frequencies = matches.likeness[arguments, :size], matches.frequencies[clauses, :size]
    totals, chosen = frequencies.sum(axis=2), matches.best_frames([(c, overt[c] | assigned[c]) for c in clauses])
    traits[..., 5] = likeness[each, :, chosen]
    traits[..., 6] = likeness.max(axis=2)
    traits[..., 7] = np.vecdot(likeness, frequencies) / (totals + 1)
    traits[..., 8] = np.sqrt(totals / np.maximum(totals.sum(axis=1, keepdims=True), 1))
    traits[..., 9] = np.log1p(np.vecdot(likeness > 0.999, frequencies)) / 4  # the very word was seen there
    traits[..., 10] = traits[..., 5] == ABSENT
    traits[[not matches.has_frames[clause] for clause in clauses], :, _FROM_FRAMES] = 0
    return traits


def weigh(traits: Array, weights: Array) -> Array:
    """For each argument, `weights` has a row for each case and a last one that all share."""
    scores: Array = np.vecdot(traits, weights[:, :-1] + weights[:, -1:])
    return scores
