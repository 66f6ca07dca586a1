"""What the parser's probabilities say about each possible coordination."""

import math
from collections.abc import Sequence

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.parser.features import REACH
from kakari.models.parser.scores import ParseScores
from kakari.protocol import Bunsetsu

_FLOOR = 1e-5
_TRUST_IN_A_BARE_TREE = 0.95


class ArcEvidence:
    """One sentence's arc probabilities, and the log probabilities of events that a coordination implies.

    Tables are by dependent and slot, where slot 0 is the next bunsetsu, so that they grow only as the sentence does.
    """

    def __init__(self, by_slot: Array) -> None:
        """Two tables: P(head | dependent), and P(head, and that the arc is a coordination | dependent)."""
        self._by_slot, size = by_slot, by_slot.shape[1]
        # Lists, which are quicker than arrays for one value at a time.
        self.joint: list[list[float]] = [row[: size - 1 - index] for index, row in enumerate(by_slot[1].tolist())]
        self._stays: list[list[float]] = by_slot[0].cumsum(1, float).tolist()  # that the head is not past the slot
        self.log_no_coordination = [_log(1 - total) for total in map(sum, self.joint)]

    @classmethod
    def of_parse(cls, scores: ParseScores) -> "ArcEvidence":
        return cls(scores.by_slot())

    @classmethod
    def of_tree(cls, bunsetsu: Sequence[Bunsetsu]) -> "ArcEvidence":
        """For another plugin's parser, which gives a tree and no probabilities."""
        size, doubt = len(bunsetsu), 1 - _TRUST_IN_A_BARE_TREE
        lengths = [unit["head"] - index for index, unit in enumerate(bunsetsu) if unit["head"] != size - 1]
        width = max(REACH, max(lengths, default=0) + 1)
        arcs, joint = by_slot = np.zeros((2, size, width))
        for index, unit in enumerate(bunsetsu):
            arcs[index] = doubt / size
            if unit["head"] > index:
                arc = index, min(unit["head"] - index, width) - 1
                arcs[arc] += _TRUST_IN_A_BARE_TREE
                joint[arc] = arcs[arc] * (_TRUST_IN_A_BARE_TREE if unit["relation"] == "coordination" else doubt)
        return cls(by_slot)

    def without_coordination(self) -> Array:
        """P(head, and that the arc is no coordination | dependent)."""
        rest: Array = np.maximum(self._by_slot[0] - self._by_slot[1], 0)
        return rest

    def log_coordination(self, left: int, right: int) -> float:
        return _log(self.joint[left][right - left - 1])

    def log_scope(self, first: int, left: int) -> float:
        """That first..left is all that hangs under `left`: no arc leaves it, and the one before goes past it."""
        return self._log_passes(first, left) + self.log_enclosed(first, left)

    def log_scopes(self, firsts: range, left: int) -> dict[int, float]:
        """`log_scope` for each start up to `left` itself, in one pass."""
        scopes, enclosed = [], 0.0
        for first in reversed(firsts):
            enclosed += _log(self._stays[first][left - first - 1]) if first < left else 0
            scopes.append(self._log_passes(first, left) + enclosed)
        return dict(zip(firsts, reversed(scopes), strict=True))

    def log_enclosed(self, first: int, last: int) -> float:
        """That no arc from within first..last goes past `last`."""
        total = 0.0
        for index in range(first, last):
            total += _log(self._stays[index][last - index - 1])
        return total

    def _log_passes(self, first: int, left: int) -> float:
        slot = left - first
        return _log(1 - self._stays[first - 1][slot] + self.joint[first - 1][slot]) if first else 0


def _log(probability: float) -> float:
    return math.log(probability if probability > _FLOOR else _FLOOR)
