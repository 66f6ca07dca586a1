"""Find a sentence's coordinations, outermost first."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from kakari.models.coordination.arcs import ArcEvidence
from kakari.models.coordination.features import Knowledge, SentenceFeatures
from kakari.models.coordination.search import LEAST_PROBABILITY, Design, Search, inner_spans, lists_of, possible_ends
from kakari.models.coordination.tree import revise_tree
from kakari.models.coordination.weights import Weights
from kakari.models.core.lookup import named_weights
from kakari.models.core.store import ModelFormat, StoredModel
from kakari.models.grammar.conjuncts import ConjunctPair
from kakari.models.grammar.phrases import Phrase
from kakari.models.parser.scores import ParseScores
from kakari.models.vectors.model import WordVectors
from kakari.protocol import Bunsetsu, Coordination

FORMAT = ModelFormat("coordination", 1)


class CoordinationAnalyzer:
    def __init__(self, stored: StoredModel, vectors: WordVectors) -> None:
        vectors.check_trained_with(stored)
        arrays, self._design = stored.arrays, Design(**stored.config["design"])
        self._knowledge = Knowledge.of(vectors, arrays) if self._design.knowledge else None
        self._weights = Weights(named_weights(arrays))

    def may_apply(self, scores: ParseScores | None) -> bool:
        """False for half of all sentences, at the cost of one comparison."""
        return scores is None or not self._design.parser or scores.likeliest_coordination > LEAST_PROBABILITY

    def __call__(
        self, bunsetsu: Sequence[Bunsetsu], phrases: Sequence[Phrase], scores: ParseScores | None
    ) -> list[Coordination]:
        """Also changes `bunsetsu` to agree."""
        if len(bunsetsu) < 2:
            return []
        arcs = ArcEvidence.of_parse(scores) if scores else ArcEvidence.of_tree(bunsetsu)
        guide = arcs if self._design.parser else None
        features = SentenceFeatures(phrases, guide, self._knowledge)
        of_part, of_pair = partial(self._weights.of_part, features), partial(self._weights.of_pair, features)
        search = Search(of_part, of_pair, possible_ends(phrases, guide, LEAST_PROBABILITY), self._design)
        found = sorted(_decode(search, range(len(phrases))), key=lambda item: (item[0][0].start, -item[0][-1].stop))
        revise_tree(bunsetsu, [conjuncts for conjuncts, _ in found], arcs)
        return [
            {
                "conjuncts": [[span.start, span[-1]] for span in conjuncts],
                "kind": "predicate" if _is_clause(phrases[conjuncts[0][-1]]) else "nominal",
                "score": round(score, 3),
            }
            for conjuncts, score in found
        ]


def _decode(search: Search, sentence: range) -> Iterator[tuple[list[range], float]]:
    """Each list of conjuncts, with the share of the reranked candidates that agree with its weakest pair."""
    spans = [(sentence, True)]
    while spans:
        span, may_reach_end = spans.pop()
        if not (boxes := search.boxes_in(span, may_reach_end)):
            continue
        paths = search.candidates(boxes, span)
        scores = list(map(search.rerank, paths))
        support: dict[ConjunctPair, float] = {}
        shares = [math.exp(score - max(scores)) for score in scores]
        for path, share in zip(paths, shares, strict=True):
            for box in path.boxes:
                support[box.pair] = support.get(box.pair, 0) + share / sum(shares)
        pairs = [box.pair for box in paths[scores.index(max(scores))].boxes]
        for conjuncts in lists_of(pairs):
            yield (
                conjuncts,
                min(support[pair] for pair in pairs if conjuncts[0].start <= pair.left < conjuncts[-1].start),
            )
        spans += inner_spans(pairs)


def _is_clause(phrase: Phrase) -> bool:
    return bool(phrase.predicate) and not (phrase.is_noun and phrase.marker)
