"""The parser's probabilities for one sentence: all that later stages may know of it."""

from typing import get_args

from kakari.models.core.arrays import Array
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
    """Views of the batch's tables. Those by slot have a column for each of a dependent's candidate heads."""

    def __init__(self, by_slot: Array, first_rows: list[int], logits: Array, likeliest_coordination: float) -> None:
        self.likeliest_coordination = likeliest_coordination  # P(arc, and that it is a coordination), at its highest
        self._by_slot = by_slot  # the tables of `by_head`
        self._first_rows = first_rows  # each dependent's first row in `logits`
        self._logits = logits

    def __len__(self) -> int:
        return len(self._first_rows)

    def by_head(self) -> list[list[list[float]]]:
        """Two tables by dependent and head: P(head | dependent), and P(head, and a coordination | dependent)."""
        size = len(self)
        tables = self._by_slot[:, :, :size].tolist()
        if size > REACH:  # the last slot is the root's, however far that is
            tables = [[row[:-1] + [0.0] * (size - REACH - 1 - i) + row[-1:] for i, row in enumerate(t)] for t in tables]
        return [[[0.0] * (i + 1) + row[: size - i - 1] for i, row in enumerate(table)] for table in tables]

    def confidence(self, heads: list[int]) -> list[float]:
        """The probability of each of these arcs."""
        by_slot = self._by_slot[0].tolist()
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
