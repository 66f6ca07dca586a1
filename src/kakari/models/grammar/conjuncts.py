"""The conjuncts that a tree's coordination arcs imply."""

from collections.abc import Sequence
from typing import NamedTuple


class ConjunctPair(NamedTuple):
    """The left conjunct is first..left, and the right one left+1..right."""

    first: int
    left: int
    right: int


def conjunct_pairs(heads: Sequence[int], relations: Sequence[str]) -> list[ConjunctPair]:
    """A conjunct is its last bunsetsu's subtree, or what follows the conjunct before it."""
    leftmost = list(range(len(heads)))
    after_previous: dict[int, int] = {}
    pairs = []
    for index, head in enumerate(heads):
        if index < head < len(heads):
            leftmost[head] = min(leftmost[head], leftmost[index])
            if relations[index] == "coordination":
                pairs.append(ConjunctPair(after_previous.get(index, leftmost[index]), index, head))
                after_previous[head] = index + 1
    return pairs
