"""The tags that spell out entities, and the probabilities of tags and spans among the sequences that are well-formed.

A token is outside any entity, or has one of four places in an entity of some type. This is a conditional random field
whose transitions are not learned, only allowed or not: 東京/BEGINS location must go on with that location.
"""

from collections.abc import Iterator
from typing import NamedTuple, get_args

import numpy as np

from kakari.models.core.arrays import Array, softmax
from kakari.models.networks.lstm import Schedule
from kakari.protocol.sentence import EntityType

TYPES: tuple[EntityType, ...] = get_args(EntityType)
OUTSIDE = 0
PLACES = BEGINS, INSIDE, ENDS, ALONE = range(4)
TAG_OF = 1 + np.arange(len(PLACES) * len(TYPES)).reshape(len(PLACES), len(TYPES))  # by place and type
TAGS = 1 + TAG_OF.size
_LEAST_WEIGHT = 1e-30  # so that some sequence is always possible

_MAY_BE_FIRST = np.isin(np.arange(TAGS), [OUTSIDE, *TAG_OF[BEGINS], *TAG_OF[ALONE]])
_MAY_BE_LAST = np.isin(np.arange(TAGS), [OUTSIDE, *TAG_OF[ENDS], *TAG_OF[ALONE]])
MAY_FOLLOW = np.outer(_MAY_BE_LAST, _MAY_BE_FIRST)  # by the earlier tag and the later
MAY_FOLLOW[TAG_OF[[BEGINS, INSIDE], None], TAG_OF[[INSIDE, ENDS]]] = True


class Found(NamedTuple):
    probability: float
    first: int  # tokens
    stop: int
    type: int


def places_in(length: int) -> list[int]:
    """Those of the tokens of an entity of this length."""
    return [ALONE] if length == 1 else [BEGINS, *[INSIDE] * (length - 2), ENDS]


def marginals(logits: Array, lengths: Array) -> Array:
    """Each token's probability of each tag, (tokens, tags), by the forward-backward algorithm. Both run at once."""
    weights, schedule = softmax(logits).astype(float) + _LEAST_WEIGHT, Schedule(lengths)
    transitions = np.array([MAY_FOLLOW, MAY_FOLLOW.T], float)
    scheduled = weights.take(schedule.items, 0)  # (directions, tokens, tags)
    messages = np.empty_like(scheduled)  # how well each tag fits all the tokens that come before it, that way
    message = np.array([_MAY_BE_FIRST, _MAY_BE_LAST], float)[:, None]
    start = 0
    for width in schedule.widths:
        messages[:, start : start + width] = message = message[:, :width]
        message = (message * scheduled[:, start : start + width]) @ transitions
        message /= np.add.reduce(message, 2, keepdims=True)
        start += width
    for items, own in zip(schedule.items, messages, strict=True):
        weights[items] *= own
    probabilities: Array = (weights / weights.sum(axis=1, keepdims=True)).astype(np.float32)
    return probabilities


def likely_spans(probabilities: Array, least: float) -> list[Found]:
    """From `marginals`, the entities that are at least so likely, in order. Of two that overlap, the likelier stays."""
    chosen, taken = [], set[int]()
    for found in sorted(_spans(probabilities, least), reverse=True):
        if taken.isdisjoint(range(found.first, found.stop)):
            taken.update(range(found.first, found.stop))
            chosen.append(found)
    return sorted(chosen, key=lambda found: found.first)


def _spans(probabilities: Array, least: float) -> Iterator[Found]:
    begins, inside, ends, alone = (probabilities[:, tags] for tags in TAG_OF)  # each (tokens, types)
    for first, kind in np.argwhere(alone >= least).tolist():
        yield Found(alone.item(first, kind), first, first + 1, kind)
    for first, kind in np.argwhere(begins >= least).tolist():
        so_far, last = begins.item(first, kind), first + 1
        while so_far >= least:
            # An open entity either goes on or ends, at odds that do not depend on where it began.
            goes_on, stops = inside.item(last, kind), ends.item(last, kind)
            share = so_far / (goes_on + stops)
            if share * stops >= least:
                yield Found(share * stops, first, last + 1, kind)
            so_far, last = share * goes_on, last + 1
