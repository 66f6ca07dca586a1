"""What the parser's probabilities say about each possible coordination."""

import math
from collections.abc import Sequence

import numpy as np

from kakari.models.arrays import Array
from kakari.models.parser.scores import ParseScores
from kakari.protocol import Bunsetsu

_FLOOR = 1e-5
_TRUST_IN_A_BARE_TREE = 0.95


class ArcEvidence:
    def __init__(self, arcs: Array, joint: Array) -> None:
        self.arcs = arcs  # P(head | dependent)
        self.joint = joint  # P(head, and that the arc is a coordination | dependent)
        self.log_no_coordination = [_log(1 - total) for total in joint.sum(axis=1).tolist()]
        # By row and column: the probability that the row's head is not past the column.
        self._stays = arcs.cumsum(axis=1)
        logs = np.log(np.maximum(self._stays, _FLOOR), dtype=float)
        self._log_all_stay_before = (logs.cumsum(axis=0) - logs).item

    @classmethod
    def of_parse(cls, scores: ParseScores) -> "ArcEvidence":
        return cls(*scores.by_head())

    @classmethod
    def of_tree(cls, bunsetsu: Sequence[Bunsetsu]) -> "ArcEvidence":
        """For another plugin's parser, which gives a tree and no probabilities."""
        size, doubt = len(bunsetsu), 1 - _TRUST_IN_A_BARE_TREE
        arcs, coordinating = np.triu(np.full((size, size), doubt / size), 1), np.zeros((size, size))
        for index, unit in enumerate(bunsetsu):
            if unit["head"] > index:
                arcs[index, unit["head"]] += _TRUST_IN_A_BARE_TREE
                coordinating[index, unit["head"]] = (
                    _TRUST_IN_A_BARE_TREE if unit["relation"] == "coordination" else doubt
                )
        return cls(arcs, arcs * coordinating)

    def log_coordination(self, left: int, right: int) -> float:
        return _log(self.joint.item(left, right))

    def log_scope(self, first: int, left: int) -> float:
        """That first..left is all that hangs under `left`: no arc leaves it, and the one before goes past it."""
        passes = _log(1 - self._stays.item(first - 1, left) + self.joint.item(first - 1, left)) if first else 0
        return passes + self.log_enclosed(first, left)

    def log_enclosed(self, first: int, last: int) -> float:
        enclosed: float = self._log_all_stay_before(last, last) - self._log_all_stay_before(first, last)
        return enclosed


def _log(probability: float) -> float:
    return math.log(probability if probability > _FLOOR else _FLOOR)
