"""The parser's probabilities for one sentence: all that later stages may know of it."""

from functools import cached_property
from typing import get_args

import numpy as np

from kakari.models.arrays import Array, softmax
from kakari.models.parser.features import REACH
from kakari.protocol.sentence import Relation

RELATIONS: tuple[Relation, ...] = get_args(Relation)
COORDINATION = RELATIONS.index("coordination")
NO_CASE = ""
CASES = (
    *(NO_CASE, "ガ", "ヲ", "ニ", "デ", "ト", "カラ", "ヘ", "ヨリ", "マデ", "時間", "ガ2", "外の関係"),
    *("ニツイテ", "ニヨッテ", "ニオイテ", "トシテ", "ニカンシテ", "ニタイシテ", "ニトッテ"),
)

# The columns of a candidate arc's logits.
ARC = 0
RELATION = slice(1, 1 + len(RELATIONS))
DEPENDENT_CASE = slice(RELATION.stop, RELATION.stop + len(CASES))  # 本を → 読む
HEAD_CASE = slice(DEPENDENT_CASE.stop, DEPENDENT_CASE.stop + len(CASES))  # 読んだ → 本
COLUMNS = HEAD_CASE.stop
IMPOSSIBLE = -1e4


class ParseScores:
    """Probabilities are worked out on demand, since most are never asked for."""

    def __init__(self, arc_logits: Array, first_rows: Array, logits: Array, likeliest_coordination: float) -> None:
        self.likeliest_coordination = likeliest_coordination  # P(arc, and that it is a coordination), at its highest
        self._arc_logits = arc_logits  # by dependent and slot
        self._first_rows = first_rows  # each dependent's first row in `logits`
        self._logits = logits

    def __len__(self) -> int:
        return len(self._first_rows)

    @cached_property
    def arcs(self) -> Array:
        """P(head | dependent), by dependent and head."""
        return self._by_head(softmax(self._arc_logits))

    @cached_property
    def relations(self) -> Array:
        """P(relation | arc), by dependent, head and index in `RELATIONS`."""
        rows = self._first_rows[:, None] + np.arange(self._arc_logits.shape[1])
        return self._by_head(softmax(self._logits[:, RELATION].take(rows, axis=0, mode="clip")))

    def confidence(self, heads: list[int]) -> list[float]:
        """The probability of each of these arcs."""
        by_slot = softmax(self._arc_logits).tolist()
        return [by_slot[index][min(head - index, REACH) - 1] if head > 0 else 1.0 for index, head in enumerate(heads)]

    def relation(self, dependent: int, head: int) -> Relation:
        logits = self._logits[self._first_rows[dependent] + min(head - dependent, REACH) - 1]
        return RELATIONS[int(logits[RELATION].argmax())]

    def case_logits(self, predicate: int, argument: int) -> Array | None:
        """The logits of `CASES`, or None for a pair too far apart to have been scored."""
        first, last = sorted((predicate, argument))
        if last - first >= REACH and last != len(self) - 1:
            return None
        logits: Array = self._logits[self._first_rows[first] + min(last - first, REACH) - 1]
        return logits[DEPENDENT_CASE if argument == first else HEAD_CASE]

    def _by_head(self, by_slot: Array) -> Array:
        size, width = by_slot.shape[:2]
        dependents, slots = np.nonzero(np.arange(size)[:, None] + np.arange(width) < size - 1)
        heads = np.where(slots == REACH - 1, size - 1, dependents + slots + 1)
        by_head = np.zeros((size, size, *by_slot.shape[2:]), np.float32)
        by_head[dependents, heads] = by_slot[dependents, slots]
        return by_head
