"""The triangular edit graph with a bypass, and the search for its best paths.

Node (row, column) lies between bunsetsu, with row <= column. A pair of conjuncts first..left and
left+1..right is a *box*: Inside edges from node (first, left+1), and one End edge that aligns `left`
with `right`. Outside edges join the boxes. Searching box by box visits only the paths whose conjuncts
do not overlap, where the paper has to penalise the others after the search.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from kakari.models.grammar.conjuncts import ConjunctPair

# An edge's label and direction, or the name of a joint between two edges, and where it is.
Part = tuple[str, int, int]
Score = Callable[[Part], float]
InsideScores = Callable[[int, int], tuple[float, float, float]]  # of the `INSIDE` edges that leave a node
Ends = Mapping[tuple[int, int], Sequence[int]]  # for a possible (left, right), the possible values of `first`

INSIDE = DIAGONAL, DOWN, ACROSS = "inside diagonal", "inside down", "inside across"
START, END, CHAIN, OUTSIDE, BYPASS = "start", "end", "chain", "outside", "bypass"

_Node = tuple[int, int]
_Onward = tuple[float, str, _Node | None]  # from a node: the score, the next edge's label, and where that leads
_DEAD_END: _Onward = -math.inf, "", None


class Box(NamedTuple):
    pair: ConjunctPair
    score: float
    parts: list[Part]


class Path(NamedTuple):
    score: float
    boxes: tuple[Box, ...]


def possible_pairs(ends: Ends) -> list[ConjunctPair]:
    return [ConjunctPair(first, left, right) for (left, right), firsts in ends.items() for first in firsts]


def possible_parts(ends: Ends, length: int) -> set[Part]:
    """All but the Inside edges that a search may score, in a sentence of `length` bunsetsu or in a conjunct."""
    parts: set[Part] = {(OUTSIDE, index, 0) for index in range(length)}
    parts.add((BYPASS, 0, length - 1))
    parts.update((END, left, right) for left, right in ends)
    lefts = {left for left, _ in ends}
    for first, left, right in possible_pairs(ends):
        parts.add((START, first, left))
        if (first - 1, left) in ends:
            parts.add((CHAIN, first - 1, left))
        for start, last in (first, left), (left + 1, right):
            if not lefts.isdisjoint(range(start, last)):  # the conjunct may hold a box of its own
                parts.add((BYPASS, start, last))
    return parts


def align_boxes(ends: Ends, score: Score, inside: InsideScores | None = None) -> Iterator[Box]:
    """Each possible box, with its best alignment. Most edges are Inside ones, so `inside` may score them sooner."""

    def one_by_one(row: int, column: int) -> tuple[float, float, float]:
        return score((DIAGONAL, row, column)), score((DOWN, row, column)), score((ACROSS, row, column))

    for (left, right), firsts in ends.items():
        best = _best_ways_to_end(min(firsts), left, right, score((END, left, right)), inside or one_by_one)
        for first in firsts:
            start = START, first, left
            parts: list[Part] = [start]
            node: _Node | None = first, left + 1
            while node:
                _, label, following = best[node]
                parts.append((label, *node))
                node = following
            yield Box(ConjunctPair(first, left, right), score(start) + best[first, left + 1][0], parts)


def _best_ways_to_end(first: int, left: int, right: int, of_end: float, inside: InsideScores) -> dict[_Node, _Onward]:
    """Viterbi, backwards from an End edge, which gives the best alignment from every start at once."""
    best: dict[_Node, _Onward] = {(left, right): (of_end, END, None)}
    for row in range(left, first - 1, -1):
        for column in range(right, left, -1):
            if (row, column) in best:
                continue
            diagonal, down, across = inside(row, column)
            opposite, below, beside = (row + 1, column + 1), (row + 1, column), (row, column + 1)
            best[row, column] = max(
                (diagonal + best.get(opposite, _DEAD_END)[0], DIAGONAL, opposite),
                (down + best.get(below, _DEAD_END)[0], DOWN, below),
                (across + best.get(beside, _DEAD_END)[0], ACROSS, beside),
            )
    return best


def best_paths(boxes: Sequence[Box], span: range, score: Score, count: int) -> list[Path]:
    """The `count` best paths with at least one box. A bunsetsu that ends no left conjunct takes an Outside edge."""
    outside = {index: score((OUTSIDE, index, 0)) for index in span}
    by_right: dict[int, list[Box]] = {}
    for box in boxes:
        by_right.setdefault(box.pair.right, []).append(box)
    # Partial paths are linked lists, (score, (box, rest)), so that a long list costs linear time.
    before: dict[int, list[_Partial]] = {span.start: [(sum(outside.values()), None)]}
    ending_in: dict[tuple[int, int], list[_Partial]] = {}
    for index in span:
        reached = before[index]
        for box in by_right.get(index, ()):
            first, left, right = box.pair
            gain, chained = box.score - outside[left], ending_in.get((first - 1, left), ())
            paths = [(total + gain, (box, rest)) for total, rest in before[first]]
            paths += [(total + gain + score((CHAIN, first - 1, left)), (box, rest)) for total, rest in chained]
            ending_in[left, right] = _best([*ending_in.get((left, right), ()), *paths], count)
            reached = reached + paths
        before[index + 1] = _best(reached, count + 1)  # one more, for the path with no box
    return [Path(total, _unlink(link)) for total, link in before[span.stop] if link][:count]


def parts_of(boxes: Sequence[Box], span: range) -> list[Part]:
    """All that a path's local score is the sum of."""
    lefts = {box.pair.left for box in boxes}
    chains = [(CHAIN, a.pair.left, b.pair.left) for a, b in pairwise(boxes) if is_chained(a.pair, b.pair)]
    return [*(part for box in boxes for part in box.parts), *chains, *((OUTSIDE, i, 0) for i in span if i not in lefts)]


def is_chained(one: ConjunctPair, following: ConjunctPair) -> bool:
    """In a list, the right conjunct of one pair is the left one of the next."""
    return (following.first, following.left) == (one.left + 1, one.right)


_Link = tuple[Box, "_Link"] | None
_Partial = tuple[float, _Link]
_TOTAL = itemgetter(0)


def _best(paths: list[_Partial], count: int) -> list[_Partial]:
    return sorted(paths, key=_TOTAL, reverse=True)[:count] if len(paths) > 1 else paths


def _unlink(link: _Link) -> tuple[Box, ...]:
    boxes = []
    while link:
        box, link = link
        boxes.append(box)
    return tuple(reversed(boxes))
