"""The averaged perceptron, with the paper's two conditions for an update (3.3)."""

import random
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from kakari.corpus.progress import note, progress
from kakari.models.coordination import graph
from kakari.models.coordination.features import PARSER_FEATURES, Features, SentenceFeatures
from kakari.models.coordination.search import Design, Search, inner_spans
from kakari.models.grammar.conjuncts import ConjunctPair

# Training starts from the parser's own judgement, in log probabilities, and corrects it by small steps.
_STEP = 0.015
_PARSER_STEP = 0.001
_MISS_MARGIN, _FALSE_MARGIN = 7.0, 2.0
_SMALLEST_WEIGHT = 0.002


class Example(NamedTuple):
    features: SentenceFeatures
    ends: graph.Ends
    length: int  # in bunsetsu
    pairs: set[ConjunctPair]  # the treebank's


class Perceptron:
    """Sparse weights by name, and what it takes to average them over all steps without visiting each."""

    def __init__(self) -> None:
        self.weights: defaultdict[str, float] = defaultdict(float, dict.fromkeys(PARSER_FEATURES, 1.0))
        self.steps = 1
        self._lateness: defaultdict[str, float] = defaultdict(float)  # each change, times the step that made it

    def weigh(self, features: Features) -> float:
        weight = self.weights.get
        return sum([weight(name, 0) * value for name, value in features])

    def update(self, features: Iterable[Features], sign: int) -> None:
        for name, value in (feature for some in features for feature in some):
            change = sign * value * (_PARSER_STEP if name in PARSER_FEATURES else _STEP)
            self.weights[name] += change
            self._lateness[name] += change * self.steps

    def averaged(self) -> dict[str, float]:
        return {name: weight - self._lateness[name] / self.steps for name, weight in self.weights.items()}


def fit_perceptron(examples: Sequence[Example], design: Design, epochs: int, seed: int) -> dict[str, float]:
    """The averaged weights that matter, by feature."""
    perceptron, generator, order = Perceptron(), random.Random(seed), list(examples)
    for epoch in range(1, epochs + 1):
        generator.shuffle(order)
        mistakes = sum(_learn(perceptron, example, design) for example in progress(order, f"epoch {epoch}"))
        note(f"epoch {epoch} of {epochs}: {mistakes} mistakes in {len(order)} sentences")
    return {name: weight for name, weight in perceptron.averaged().items() if abs(weight) >= _SMALLEST_WEIGHT}


def _learn(perceptron: Perceptron, example: Example, design: Design) -> int:
    """Every level of nesting is a problem of its own. Returns how many were answered wrongly."""
    of_part, of_pair = cache(example.features.of_part), cache(example.features.of_pair)
    score_part = cache(lambda part: perceptron.weigh(of_part(part)))
    score_pair = cache(lambda pair: perceptron.weigh(of_pair(pair)))
    search = Search(score_part, score_pair, example.ends, design)
    spans, mistakes = [(range(example.length), True)], 0
    while spans:
        span, may_reach_end = spans.pop()
        if not (boxes := search.boxes_in(span, may_reach_end)):
            continue
        boxes = [box._replace(score=box.score + _handicap(box.pair, example.pairs)) for box in boxes]
        wanted = _outermost(boxes, example.pairs, span)
        paths = search.candidates(boxes, span)
        locally_best, predicted = paths[0].boxes, max(paths, key=search.rerank).boxes
        is_wrong = predicted != wanted
        rival = predicted if is_wrong else locally_best
        if rival != wanted:
            for chosen, sign in (wanted, +1), (rival, -1):
                perceptron.update(map(of_part, search.parts_of(chosen, span)), sign)
                if is_wrong and design.reranking:  # if reranking saved it, only the local weights change
                    perceptron.update((of_pair(box.pair) for box in chosen), sign)
        mistakes += is_wrong
        spans += inner_spans([box.pair for box in wanted])
    perceptron.steps += 1
    return mistakes


def _handicap(pair: ConjunctPair, right: set[ConjunctPair]) -> float:
    """The right path must win by a margin, or noise in the labels drowns the parser's evidence."""
    if pair in right:
        return -_MISS_MARGIN
    has_right_ends = any((pair.left, pair.right) == (other.left, other.right) for other in right)
    return 0 if has_right_ends else _FALSE_MARGIN


def _outermost(boxes: Sequence[graph.Box], pairs: set[ConjunctPair], span: range) -> tuple[graph.Box, ...]:
    """The path through the widest of the right boxes. The alignment inside each is left to the current weights."""
    right = {box.pair: box for box in boxes if box.pair in pairs}
    by_width = [box._replace(score=(pair.right - pair.first) ** 2) for pair, box in right.items()]
    return tuple(right[box.pair] for path in graph.best_paths(by_width, span, lambda _: 0, 1) for box in path.boxes)
