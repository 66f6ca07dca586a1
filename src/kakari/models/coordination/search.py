"""Choose the coordinations of a span: K best paths, reranked, against the bypass."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from kakari.models.coordination import graph
from kakari.models.coordination.arcs import ArcEvidence
from kakari.models.grammar.conjuncts import ConjunctPair
from kakari.models.grammar.phrases import Phrase

K_BEST = 8
LEAST_PROBABILITY = 0.02  # of a coordination arc, for the parser to let it be considered
_LEAST_LOG_SCOPE = -4.5
_LONGEST_CONJUNCT = 24
_MOST_STARTS, _MOST_ENDS = 4, 3  # for each cue, which keeps a long list linear
_LONGEST_UNGUIDED = 7
_LEFT = attrgetter("pair.left")
_CUE_WORDS = ("と ", "や ", "か ", "も ", "とか ", "て ", "で ", "し ", "たり ", "だり ", "など ")


class Design(NamedTuple):
    """The parts that an ablation can leave out."""

    bypass: bool = True
    knowledge: bool = True
    reranking: bool = True
    parser: bool = True


def possible_ends(phrases: Sequence[Phrase], arcs: ArcEvidence | None, least_belief: float = 0) -> graph.Ends:
    """The boxes worth building: those at a cue that the parser half believes or, without `arcs`, that looks like one.

    `least_belief` is the probability that the parser must give to a box's arc and start together. Training asks
    for none, since it learns from wrong boxes.
    """
    return _ends_by_form(phrases) if arcs is None else _ends_by_parser(arcs, least_belief)


def _ends_by_parser(arcs: ArcEvidence, least_belief: float) -> graph.Ends:
    ends = {}
    for left, joint in enumerate(arcs.joint):
        if max(joint, default=0) <= LEAST_PROBABILITY:
            continue
        scopes = arcs.log_scopes(range(max(left - _LONGEST_CONJUNCT + 1, 0), left + 1), left)
        firsts = sorted(scopes, key=scopes.__getitem__, reverse=True)[:_MOST_STARTS]
        firsts = sorted([first for first in firsts if scopes[first] >= _LEAST_LOG_SCOPE] or firsts[:1])
        slots = sorted(range(min(_LONGEST_CONJUNCT, len(joint))), key=joint.__getitem__, reverse=True)[:_MOST_ENDS]
        for slot in sorted(slot for slot in slots if joint[slot] > LEAST_PROBABILITY):
            believed = [first for first in firsts if joint[slot] * math.exp(scopes[first]) >= least_belief]
            if believed:
                ends[left, left + 1 + slot] = believed
    return ends


def _ends_by_form(phrases: Sequence[Phrase]) -> graph.Ends:
    cues = [i for i, p in enumerate(phrases) if p.has_comma or p.ending.startswith(_CUE_WORDS) or _is_open(p)]
    return {
        (left, right): range(max(left - _LONGEST_UNGUIDED + 1, 0), left + 1)
        for left in cues
        for right in range(left + 1, min(left + _LONGEST_UNGUIDED + 1, len(phrases)))
        if phrases[right].predicate or phrases[left].is_noun
    }


def _is_open(phrase: Phrase) -> bool:
    """Whether it ends in a continuative form, or in a bare noun."""
    return phrase.ending.endswith("連用形") or phrase.ending == " "


class Search:
    """One sentence under one set of weights."""

    def __init__(
        self,
        score: graph.Score,
        global_score: Callable[[ConjunctPair], float],
        ends: graph.Ends,
        design: Design,
        inside: graph.InsideScores | None = None,
    ) -> None:
        """Both scores are asked for again and again, so they should be tables or caches."""
        self._design, self.score, self._global_score = design, score, global_score
        self.boxes = sorted(graph.align_boxes(ends, score, inside), key=_LEFT)

    def boxes_in(self, span: range, may_reach_end: bool) -> list[graph.Box]:
        """The boxes within a span. In a conjunct that another follows, none may end with it: that would be a list."""
        stop = span.stop if may_reach_end else span.stop - 1
        near = slice(bisect_left(self.boxes, span.start, key=_LEFT), bisect_left(self.boxes, stop, key=_LEFT))
        return [box for box in self.boxes[near] if span.start <= box.pair.first and box.pair.right < stop]

    def candidates(self, boxes: Sequence[graph.Box], span: range) -> list[graph.Path]:
        """The best paths by local score, in order. The path without boxes says that nothing is coordinated."""
        paths = graph.best_paths(boxes, span, self.score, K_BEST if self._design.reranking else 1)
        empty = graph.Path(sum(map(self.score, self.parts_of((), span))), ())
        return sorted([empty, *paths], key=lambda path: -path.score)

    def rerank(self, path: graph.Path) -> float:
        return path.score + (sum(self._global_score(box.pair) for box in path.boxes) if self._design.reranking else 0)

    def parts_of(self, boxes: Sequence[graph.Box], span: range) -> list[graph.Part]:
        if self._design.bypass and not boxes:
            return [(graph.BYPASS, span.start, span.stop - 1)]
        return graph.parts_of(boxes, span)


def lists_of(pairs: Sequence[ConjunctPair]) -> list[list[range]]:
    """Join chained pairs into lists of conjuncts."""
    lists: list[list[range]] = []
    for index, (first, left, right) in enumerate(pairs):
        if not index or not graph.is_chained(pairs[index - 1], pairs[index]):
            lists.append([range(first, left + 1)])
        lists[-1].append(range(left + 1, right + 1))
    return lists


def inner_spans(pairs: Sequence[ConjunctPair]) -> Iterator[tuple[range, bool]]:
    """The conjuncts that could hold a nested coordination, and whether it may reach their end."""
    for conjuncts in lists_of(pairs):
        yield from ((span, span is conjuncts[-1]) for span in conjuncts if len(span) > 1)
