"""Find the best tree in which every head follows its dependent and no arcs cross."""

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.parser.scores import by_head

EXACT_UP_TO = 128  # bunsetsu; the exact search is cubic
_NEVER = 1e-30


def is_projective(heads: list[int]) -> bool:
    open_heads: list[int] = []
    for index, head in enumerate(heads[:-1]):
        while open_heads and open_heads[-1] == index:
            open_heads.pop()
        if open_heads and head > open_heads[-1]:
            return False
        open_heads.append(head)
    return True


def best_tree(scores: Array) -> list[int]:
    """The heads that maximise the sum of `scores[dependent, head]`; -1 for the last."""
    favourites: list[int] = [*scores[:-1].argmax(axis=1).tolist(), -1]
    if all(head > index for index, head in enumerate(favourites[:-1])) and is_projective(favourites):
        return favourites
    return _exact_tree(scores) if len(scores) <= EXACT_UP_TO else _greedy_tree(scores)


def _exact_tree(scores: Array) -> list[int]:
    """A subtree over first..last splits at the leftmost dependent of its head, which is `last`."""
    size = len(scores)
    best = np.zeros((size, size))
    leftmost = np.zeros((size, size), int)
    for width in range(1, size):
        first = np.arange(size - width)[:, None]
        last, splits = first + width, first + np.arange(width)
        totals = best[first, splits] + best[splits + 1, last] + scores[splits, last]
        best[first, last] = totals.max(axis=1, keepdims=True)
        leftmost[first, last] = first + totals.argmax(axis=1, keepdims=True)
    heads = [-1] * size
    spans = [(0, size - 1)]
    while spans:
        start, end = spans.pop()
        if start < end:
            dependent = int(leftmost[start, end])
            heads[dependent] = end
            spans += [(start, dependent), (dependent + 1, end)]
    return heads


def _greedy_tree(scores: Array) -> list[int]:
    """From right to left, the best head that no arc chosen so far hides."""
    heads = [-1] * len(scores)
    visible, count = np.full(len(scores), len(scores) - 1), 1  # a stack, which in a long list holds every item
    for dependent in reversed(range(len(scores) - 1)):
        choice = int(scores[dependent].take(visible[:count]).argmax())
        heads[dependent] = visible.item(choice)
        visible[choice + 1], count = dependent, choice + 2
    return heads


def arc_scores(by_slot: Array) -> Array:
    """What `best_tree` takes, from probabilities by slot."""
    return by_head(np.log(by_slot + _NEVER), np.log(_NEVER))
