"""What the parser's probabilities say about each possible coordination."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from kakari.models.arrays import Array
from kakari.models.parser.scores import COORDINATION, ParseScores
from kakari.protocol import Bunsetsu

_FLOOR = 1e-5
_TRUST_IN_A_BARE_TREE = 0.95


class ArcEvidence:
    def __init__(self, arcs: Array, coordinating: Array) -> None:
        self.arcs = arcs  # P(head | dependent)
        self.joint = arcs * coordinating  # P(head, and that the arc is a coordination | dependent)

    @classmethod
    def of_parse(cls, scores: ParseScores) -> "ArcEvidence":
        return cls(scores.arcs, scores.relations[:, :, COORDINATION])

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
        return cls(arcs, coordinating)

    def log_coordination(self, left: int, right: int) -> float:
        return _log(self.joint[left, right])

    def log_no_coordination(self, dependent: int) -> float:
        return _log(1 - self.joint[dependent].sum())

    def log_scope(self, first: int, left: int) -> float:
        """That first..left is all that hangs under `left`: no arc leaves it, and the one before goes past it."""
        stays = self._heads_up_to[:, left]
        passes = _log(1 - stays[first - 1] + self.joint[first - 1, left]) if first else 0
        return passes + self.log_enclosed(first, left)

    def log_enclosed(self, first: int, last: int) -> float:
        return float(self._log_stays_before[last, last] - self._log_stays_before[first, last])

    @cached_property
    def _log_stays_before(self) -> Array:
        """By row and column: the log probability that no bunsetsu before the row has its head past the column."""
        logs = np.log(np.maximum(self._heads_up_to, _FLOOR), dtype=float)
        sums: Array = np.cumsum(logs, axis=0) - logs
        return sums

    @cached_property
    def _heads_up_to(self) -> Array:
        return np.cumsum(self.arcs, axis=1)


def _log(probability: float) -> float:
    return math.log(max(probability, _FLOOR))
