"""The parser's probabilities: all that later stages may know of it."""

from functools import cached_property

import numpy as np

from kakari.models.core.arrays import Array, softmax
from kakari.models.parser.features import REACH, Layout, by_slot
from kakari.models.parser.fillers import Fillers, filler_probabilities, likeliest_fillers
from kakari.models.parser.outputs import ARC, COORDINATION, DEPENDENT_CASE, HEAD_CASE, RELATION, RELATIONS, Logits
from kakari.protocol.sentence import Relation


class BatchScores:
    """Tables for all the bunsetsu of a batch. Those by slot have a column for each of a dependent's candidate heads."""

    def __init__(self, logits: Logits, layout: Layout) -> None:
        self.logits, self.layout = logits, layout
        arcs = softmax(by_slot(logits.arcs[:, ARC], layout))
        coordinations = arcs * by_slot(softmax(logits.arcs[:, RELATION])[:, COORDINATION], layout)
        self.by_slot = np.array([arcs, coordinations])  # P(head), and P(head, and a coordination)
        self.first_rows = layout.dependents.searchsorted(np.arange(len(arcs)))  # each dependent's, among the arcs
        self.likeliest_coordinations: list[float] = coordinations.max(axis=1).tolist()

    def favourites(self) -> tuple[list[int], list[Relation]]:
        """The likeliest head of each bunsetsu but the last, and that arc's kind. A root's mean nothing."""
        rows = (self.first_rows + self.by_slot[0].argmax(axis=1))[self.first_rows < len(self.layout.heads)]
        kinds = self.logits.arcs[rows, RELATION].argmax(axis=1).tolist()
        return self.layout.heads[rows].tolist(), [RELATIONS[kind] for kind in kinds]

    @cached_property
    def fillers(self) -> Fillers | None:
        """Worked out only for a stage that asks."""
        probabilities = filler_probabilities(self.logits, self.layout)
        return probabilities and likeliest_fillers(probabilities, self.layout)


def by_head(table: Array, elsewhere: float = 0) -> Array:
    """Spread a sentence's table by slot over (dependent, head). The last slot is the root's, however far that is."""
    size, width = table.shape
    dependents, slots = (np.arange(size)[:, None] + np.arange(width) < size - 1).nonzero()
    spread = np.full((size, size), elsewhere, np.float32)
    spread[dependents, np.where(slots == width - 1, size - 1, dependents + slots + 1)] = table[dependents, slots]
    return spread


class ParseScores:
    """One sentence's part of the batch's tables."""

    def __init__(self, batch: BatchScores, own: slice) -> None:
        self._batch, self._own = batch, own
        self.likeliest_coordination = max(batch.likeliest_coordinations[own])  # of P(head, and a coordination)

    def __len__(self) -> int:
        return int(self._own.stop - self._own.start)

    def by_slot(self) -> Array:
        """Two tables by dependent and slot: P(head | dependent), and P(head, and a coordination | dependent)."""
        return self._batch.by_slot[:, self._own, : len(self)]

    def confidence(self, heads: list[int]) -> list[float]:
        """The probability of each of these arcs."""
        arcs = self._batch.by_slot[0, self._own].tolist()
        return [arcs[index][min(head - index, REACH) - 1] if head > 0 else 1.0 for index, head in enumerate(heads)]

    def relation(self, dependent: int, head: int) -> Relation:
        return RELATIONS[int(self._arc(dependent, head)[RELATION].argmax())]

    def case_logits(self, predicate: int, argument: int) -> Array | None:
        """The logits of `CASES`, or None for a pair too far apart to have been scored."""
        first, last = sorted((predicate, argument))
        if last - first >= REACH and last != len(self) - 1:
            return None
        return self._arc(first, last)[DEPENDENT_CASE if argument == first else HEAD_CASE]

    def fillers(self, predicate: int) -> Fillers | None:
        """What fills one bunsetsu's ガ, ヲ and ニ; None from a parser that has not learned that."""
        found, row = self._batch.fillers, self._own.start + predicate
        return found and Fillers(found.probabilities[row], found.offsets[row])

    def _arc(self, dependent: int, head: int) -> Array:
        first_row = self._batch.first_rows.item(self._own.start + dependent)
        logits: Array = self._batch.logits.arcs[first_row + min(head - dependent, REACH) - 1]
        return logits
