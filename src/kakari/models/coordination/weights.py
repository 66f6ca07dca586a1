"""A trained model's weights, arranged so that scoring an edge builds no more names than it must."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import repeat

from kakari.models.coordination import graph
from kakari.models.coordination.features import GLOBAL, NEAR, PARSER_FEATURES, SentenceFeatures, is_near
from kakari.models.grammar.conjuncts import ConjunctPair

_ZEROS = repeat(0.0)


class Weights:
    def __init__(self, weights: Mapping[str, float]) -> None:
        self._of_parser = {name: weights.get(name, 0.0) for name in PARSER_FEATURES}
        # By label and nearness. A near edge's two copies of a feature are added up here.
        self._tables: defaultdict[tuple[str, bool], dict[str, float]] = defaultdict(dict)
        for feature, weight in weights.items():
            label, _, name = feature.partition(": ")
            if not name.startswith(NEAR):
                self._tables[label, False][name] = weight
            near, name = self._tables[label, True], name.removeprefix(NEAR)
            near[name] = near.get(name, 0) + weight

    def of_part(self, features: SentenceFeatures, part: graph.Part) -> float:
        label, row, column = part
        table = self._tables[label, is_near(label, row, column)]
        score = sum(map(table.get, features.names(label, row, column), _ZEROS))
        for name, value in features.from_parser(label, row, column) if label not in graph.INSIDE else ():
            score += self._of_parser[name] * value
        return score

    def of_pair(self, features: SentenceFeatures, pair: ConjunctPair) -> float:
        return sum(map(self._tables[GLOBAL, False].get, features.global_names(pair), _ZEROS))
