"""Choose the coordinations of a span: K best paths, reranked, against the bypass."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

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
_CUE_WORDS = ("と ", "や ", "か ", "も ", "とか ", "て ", "で ", "し ", "たり ", "だり ", "など ")

_Key = TypeVar("_Key")


class Design(NamedTuple):
    """The parts that an ablation can leave out."""

    bypass: bool = True
    knowledge: bool = True
    reranking: bool = True
    parser: bool = True


def possible_ends(phrases: Sequence[Phrase], arcs: ArcEvidence | None, least_belief: float = 0) -> graph.Ends:
    """Only boxes at a cue are worth building: one that the parser half believes, or else one by its form.

    `least_belief` is the probability that the parser must give to a box's arc and start together. Training asks
    for none, since it learns from wrong boxes.
    """
    if arcs is None:
        cues = [i for i, p in enumerate(phrases) if p.has_comma or p.ending.startswith(_CUE_WORDS) or _is_open(p)]
        return {
            (left, right): range(max(left - _LONGEST_UNGUIDED + 1, 0), left + 1)
            for left in cues
            for right in range(left + 1, min(left + _LONGEST_UNGUIDED + 1, len(phrases)))
            if phrases[right].predicate or phrases[left].is_noun
        }
    ends = {}
    for left, joint in enumerate(arcs.joint):
        if max(joint) <= LEAST_PROBABILITY:
            continue
        scopes = {first: arcs.log_scope(first, left) for first in range(max(left - _LONGEST_CONJUNCT + 1, 0), left + 1)}
        firsts = sorted(scopes, key=scopes.__getitem__, reverse=True)[:_MOST_STARTS]
        firsts = sorted([first for first in firsts if scopes[first] >= _LEAST_LOG_SCOPE] or firsts[:1])
        rights = range(left + 1, min(left + 1 + _LONGEST_CONJUNCT, len(joint)))
        for right in sorted(sorted(rights, key=joint.__getitem__, reverse=True)[:_MOST_ENDS]):
            if joint[right] > LEAST_PROBABILITY and (
                believed := [first for first in firsts if joint[right] * math.exp(scopes[first]) >= least_belief]
            ):
                ends[left, right] = believed
    return ends


def _is_open(phrase: Phrase) -> bool:
    return phrase.ending.endswith("連用形") or phrase.ending == " "


class _Memo(dict[_Key, float]):
    """Far cheaper to make than `functools.cache`, which matters once a sentence."""

    def __init__(self, function: Callable[[_Key], float]) -> None:
        self._function = function

    def __missing__(self, key: _Key) -> float:
        self[key] = value = self._function(key)
        return value


class Search:
    """One sentence under one set of weights."""

    def __init__(
        self, score: graph.Score, global_score: Callable[[ConjunctPair], float], ends: graph.Ends, design: Design
    ) -> None:
        self._design, self.score, self._global_score = design, _Memo(score).__getitem__, _Memo(global_score).__getitem__
        self.boxes = list(graph.align_boxes(ends, self.score))

    def boxes_in(self, span: range, may_reach_end: bool) -> list[graph.Box]:
        """A conjunct that is followed by another cannot hold a pair that ends with it: that would be a list."""
        stop = span.stop if may_reach_end else span.stop - 1
        return [box for box in self.boxes if span.start <= box.pair.first and box.pair.right < stop]

    def candidates(self, boxes: Sequence[graph.Box], span: range) -> list[graph.Path]:
        """By local score, best first. The path without boxes says that nothing is coordinated."""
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
