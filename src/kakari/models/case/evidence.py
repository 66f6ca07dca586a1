"""Weigh the frames' opinion of a hidden case with the parser's."""

from collections.abc import Mapping, Sequence
from enum import IntEnum

import numpy as np

from kakari.models.case.clauses import CHOICE_LOGITS, CHOICES, Cases
from kakari.models.case.matching import ABSENT, SAME_WORD, FrameMatches
from kakari.models.core.arrays import Array, softmax
from kakari.models.grammar.cases import OUTER

KINDS = ("topic", "relative")
_FLOOR = 0.01  # the parser passes on only its likeliest fillers


class Feature(IntEnum):
    """What is known of an argument in one case. Models store their weights in this order."""

    PARSER = 0  # the parser's log probability
    BIAS = 1
    IS_TAKEN = 2  # another argument's particle shows this case
    IS_OUTER_NOUN = 3  # the case is the outer relation, and the noun one that usually has it
    # From here to `FILLS`, what the frames say.
    IS_ASSIGNED = 4  # the paper's method chose this case
    CHOSEN_SIMILARITY = 5  # to the slot of the chosen frame
    BEST_SIMILARITY = 6  # in any frame
    MEAN_SIMILARITY = 7  # weighted by the slots' frequencies
    CASE_SHARE = 8  # the root of the case's share of the predicate's arguments
    SEEN_THERE = 9  # the log frequency of the slots that hold this very word
    IS_ABSENT = 10  # the chosen frame has no such slot
    FILLS = 11  # the parser's log probability that it fills this core case, less `PARSER`; from format 2


def case_features(
    matches: FrameMatches, assigned: Mapping[int, Cases], arguments: Sequence[int], logits: Array
) -> Array:
    """(arguments, `CHOICES`, `Feature`), given the parser's `logits` for each argument."""
    overt = matches.clauses.overt
    clauses: list[int] = matches.clause_of[arguments].tolist()
    features = np.zeros((len(arguments), len(CHOICES), len(Feature)), np.float32)
    features[..., Feature.PARSER] = np.log(softmax(logits[:, CHOICE_LOGITS]) + 1e-4)
    features[..., Feature.BIAS] = 1
    for row, argument, clause in zip(features, arguments, clauses, strict=True):
        for case in overt[clause].values():
            if case in CHOICES:
                row[CHOICES.index(case), Feature.IS_TAKEN] = 1
        row[CHOICES.index(OUTER), Feature.IS_OUTER_NOUN] = matches.is_outer_noun(argument)
        row[CHOICES.index(assigned[clause][argument]), Feature.IS_ASSIGNED] = 1

    similarities = matches.similarities[arguments, : len(CHOICES)]  # (arguments, choices, frames)
    frequencies = matches.frequencies[clauses, : len(CHOICES)]  # the same
    totals = frequencies.sum(axis=2)
    chosen = matches.best_frames([(clause, overt[clause] | assigned[clause]) for clause in clauses])
    in_chosen = similarities[np.arange(len(arguments)), :, chosen]
    features[..., Feature.CHOSEN_SIMILARITY] = in_chosen
    features[..., Feature.BEST_SIMILARITY] = similarities.max(axis=2)
    features[..., Feature.MEAN_SIMILARITY] = np.vecdot(similarities, frequencies) / (totals + 1)
    features[..., Feature.CASE_SHARE] = np.sqrt(totals / np.maximum(totals.sum(axis=1, keepdims=True), 1))
    features[..., Feature.SEEN_THERE] = np.log1p(np.vecdot(similarities > SAME_WORD, frequencies)) / 4
    features[..., Feature.IS_ABSENT] = in_chosen == ABSENT
    lacks_frames = [not matches.has_frames[clause] for clause in clauses]
    features[lacks_frames, :, Feature.IS_ASSIGNED :] = 0
    for row, argument in zip(features, arguments, strict=True):
        if (fills := matches.clauses.fills(argument)) is not None:
            core = row[: len(fills)]  # the core cases are the first of the `CHOICES`
            core[:, Feature.FILLS] = np.log((fills + _FLOOR) / (np.exp(core[:, Feature.PARSER]) + _FLOOR))
    return features


def weigh(features: Array, weights: Array) -> Array:
    """Scores, (arguments, choices). `weights` are (arguments, choices + 1, features): all choices share the last."""
    scores: Array = np.vecdot(features[..., : weights.shape[2]], weights[:, :-1] + weights[:, -1:])
    return scores
