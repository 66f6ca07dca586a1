"""Find a sentence's coordinations, outermost first."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from kakari.models.coordination import graph
from kakari.models.coordination.arcs import ArcEvidence
from kakari.models.coordination.features import PARSER_FEATURES, Knowledge, SentenceFeatures
from kakari.models.coordination.inside import InsideScorer
from kakari.models.coordination.search import LEAST_PROBABILITY, Design, Search, inner_spans, lists_of, possible_ends
from kakari.models.coordination.tree import revise_tree
from kakari.models.core.linear import LinearModel
from kakari.models.core.store import ModelFormat, StoredModel
from kakari.models.grammar.conjuncts import ConjunctPair
from kakari.models.grammar.phrases import Phrase
from kakari.models.parser.scores import ParseScores
from kakari.models.vectors.model import WordVectors
from kakari.protocol import Bunsetsu, Coordination

FORMAT = ModelFormat("coordination", 2)
_SENTENCES_AT_ONCE = 32  # enough to share numpy's calls, and few enough to stay in the processor's cache


class Parsed(NamedTuple):
    """A sentence, as coordination analysis needs it."""

    bunsetsu: Sequence[Bunsetsu]
    phrases: Sequence[Phrase]
    scores: ParseScores | None


class _Graph(NamedTuple):
    """One sentence's possible boxes, and all that needs a score before they are searched."""

    ends: graph.Ends
    parts: set[graph.Part]
    pairs: list[ConjunctPair]
    features: SentenceFeatures


class CoordinationAnalyzer:
    def __init__(self, stored: StoredModel, vectors: WordVectors) -> None:
        vectors.check_trained_with(stored)
        self._design = Design(**stored.config["design"])
        self._knowledge = Knowledge.of(vectors, stored.arrays) if self._design.knowledge else None
        self._model = LinearModel.from_arrays(stored.arrays)
        self._inside = InsideScorer(self._model)
        weights = self._model.scores([name] for name in PARSER_FEATURES)
        self._parser_weights = dict(zip(PARSER_FEATURES, weights, strict=True))

    def may_apply(self, scores: ParseScores | None) -> bool:
        """Whether a sentence is worth analysing. Half are not, and this tells at the cost of one comparison."""
        return scores is None or not self._design.parser or scores.likeliest_coordination > LEAST_PROBABILITY

    def __call__(self, sentences: Sequence[Parsed]) -> Iterator[list[Coordination]]:
        """Each sentence's coordinations. Its bunsetsu are changed to agree."""
        for start in range(0, len(sentences), _SENTENCES_AT_ONCE):
            some = sentences[start : start + _SENTENCES_AT_ONCE]
            evidence = [ArcEvidence.of_parse(s.scores) if s.scores else ArcEvidence.of_tree(s.bunsetsu) for s in some]
            searches = self._searches(list(map(self._graph, some, evidence)))
            yield from map(_coordinations, some, evidence, searches)

    def _graph(self, sentence: Parsed, arcs: ArcEvidence) -> _Graph:
        guide = arcs if self._design.parser else None
        ends = possible_ends(sentence.phrases, guide, LEAST_PROBABILITY)
        parts = graph.possible_parts(ends, len(sentence.phrases)) if ends else set()
        features = SentenceFeatures(sentence.phrases, guide, self._knowledge)
        return _Graph(ends, parts, graph.possible_pairs(ends), features)

    def _searches(self, graphs: Sequence[_Graph]) -> Iterator[Search]:
        """Score all the graphs together, and give each its own search."""
        of_parts = iter(self._model.scores(one.features.part_names(part) for one in graphs for part in one.parts))
        of_pairs = iter(self._model.scores(one.features.pair_names(pair) for one in graphs for pair in one.pairs))
        for ends, parts, pairs, features in graphs:
            part_scores = dict(zip(parts, of_parts, strict=False))
            pair_scores = dict(zip(pairs, of_pairs, strict=False))
            for part in parts:
                for name, value in features.from_parser(*part):
                    part_scores[part] += self._parser_weights[name] * value
            inside = self._inside.for_sentence(features)
            yield Search(part_scores.__getitem__, pair_scores.__getitem__, ends, self._design, inside)


def _coordinations(sentence: Parsed, arcs: ArcEvidence, search: Search) -> list[Coordination]:
    found = list(_decode(search, range(len(sentence.phrases))))
    found.sort(key=lambda item: (item[0][0].start, -item[0][-1].stop))  # by start, and the outer first
    revise_tree(sentence.bunsetsu, [conjuncts for conjuncts, _ in found], arcs)
    return [
        {
            "conjuncts": [[span.start, span[-1]] for span in conjuncts],
            "kind": "predicate" if _is_clause(sentence.phrases[conjuncts[0][-1]]) else "nominal",
            "score": round(score, 3),
        }
        for conjuncts, score in found
    ]


def _decode(search: Search, sentence: range) -> Iterator[tuple[list[range], float]]:
    """Each list of conjuncts, with the share of the reranked candidates that agree with its weakest pair."""
    spans = [(sentence, True)]
    while spans:
        span, may_reach_end = spans.pop()
        boxes = search.boxes_in(span, may_reach_end)
        if not boxes:
            continue
        paths = search.candidates(boxes, span)
        scores = list(map(search.rerank, paths))
        support = _support(paths, scores)
        pairs = [box.pair for box in paths[scores.index(max(scores))].boxes]
        for conjuncts in lists_of(pairs):
            own_pairs = (ConjunctPair(one.start, one[-1], other[-1]) for one, other in pairwise(conjuncts))
            yield conjuncts, min(support[pair] for pair in own_pairs)
        spans += inner_spans(pairs)


def _support(paths: Sequence[graph.Path], scores: Sequence[float]) -> dict[ConjunctPair, float]:
    """The probability of each pair, under a softmax over the paths."""
    highest = max(scores)
    odds = [math.exp(score - highest) for score in scores]
    total = sum(odds)
    support: dict[ConjunctPair, float] = {}
    for path, own in zip(paths, odds, strict=True):
        for box in path.boxes:
            support[box.pair] = support.get(box.pair, 0) + own / total
    return support


def _is_clause(phrase: Phrase) -> bool:
    return bool(phrase.predicate) and not (phrase.is_noun and phrase.marker)
