"""What the parser's probabilities say about each possible coordination."""

import math
from collections.abc import Sequence
from itertools import accumulate

from kakari.models.parser.scores import ParseScores
from kakari.protocol import Bunsetsu

_FLOOR = 1e-5
_TRUST_IN_A_BARE_TREE = 0.95

_Table = list[list[float]]  # by dependent and head; at a sentence's size, lists are quicker than arrays


class ArcEvidence:
    """One sentence's arc probabilities, and the log probabilities of events that a coordination implies."""

    def __init__(self, arcs: _Table, joint: _Table) -> None:
        self.arcs = arcs  # P(head | dependent)
        self.joint = joint  # P(head, and that the arc is a coordination | dependent)
        self.log_no_coordination = [_log(1 - total) for total in map(sum, joint)]
        self._stays = [list(accumulate(row)) for row in arcs]  # that the head is not past the column

    @classmethod
    def of_parse(cls, scores: ParseScores) -> "ArcEvidence":
        return cls(*scores.by_head())

    @classmethod
    def of_tree(cls, bunsetsu: Sequence[Bunsetsu]) -> "ArcEvidence":
        """For another plugin's parser, which gives a tree and no probabilities."""
        size, doubt = len(bunsetsu), 1 - _TRUST_IN_A_BARE_TREE
        arcs = [[0.0] * (index + 1) + [doubt / size] * (size - index - 1) for index in range(size)]
        joint = [[0.0] * size for _ in bunsetsu]
        for index, unit in enumerate(bunsetsu):
            head = unit["head"]
            if head > index:
                arcs[index][head] += _TRUST_IN_A_BARE_TREE
                is_coordination = unit["relation"] == "coordination"
                joint[index][head] = arcs[index][head] * (_TRUST_IN_A_BARE_TREE if is_coordination else doubt)
        return cls(arcs, joint)

    def log_coordination(self, left: int, right: int) -> float:
        return _log(self.joint[left][right])

    def log_scope(self, first: int, left: int) -> float:
        """That first..left is all that hangs under `left`: no arc leaves it, and the one before goes past it."""
        passes = _log(1 - self._stays[first - 1][left] + self.joint[first - 1][left]) if first else 0
        return passes + self.log_enclosed(first, left)

    def log_enclosed(self, first: int, last: int) -> float:
        """That no arc from within first..last goes past `last`."""
        total = 0.0
        for stays in self._stays[first:last]:
            total += _log(stays[last])
        return total


def _log(probability: float) -> float:
    return math.log(probability if probability > _FLOOR else _FLOOR)
