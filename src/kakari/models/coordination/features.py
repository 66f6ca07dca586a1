"""The features of edges, of the bypass and of whole paths (the paper's section 4)."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kakari.models.coordination import graph
from kakari.models.coordination.arcs import ArcEvidence
from kakari.models.coordination.cooccurrence import Collocations
from kakari.models.core.arrays import Array
from kakari.models.grammar.conjuncts import ConjunctPair
from kakari.models.grammar.phrases import Phrase
from kakari.models.vectors.model import WordVectors
from kakari.models.vectors.thesaurus import Thesaurus, thesaurus_of

THETA = 5  # an edge this near the diagonal fires a second copy of its features (4.2)
PARSER_FEATURES = ("parser: coordination", "parser: scope", "parser: enclosed", "parser: none")
GLOBAL, NEAR = "global", "near "
_SPLIT_BY_DISTANCE = (graph.DIAGONAL, graph.DOWN, graph.ACROSS, graph.END)
_CLASS_BITS = 4  # the signs of a vector's first principal components stand in for a thesaurus code
_CLASS_VALUES = 1 << np.arange(_CLASS_BITS)

Features = list[tuple[str, float]]


class Knowledge(NamedTuple):
    """What comes from outside the treebank."""

    thesaurus: Thesaurus
    adjacent: Collocations
    dependent: Collocations

    @classmethod
    def of(cls, vectors: WordVectors, arrays: Mapping[str, Array]) -> "Knowledge":
        return cls(thesaurus_of(vectors), Collocations(arrays["adjacent"]), Collocations(arrays["dependent"]))


class SentenceFeatures:
    def __init__(self, phrases: Sequence[Phrase], arcs: ArcEvidence | None, knowledge: Knowledge | None) -> None:
        self.arcs, self._knowledge = arcs, knowledge
        self._words = [phrase.word for phrase in phrases]
        self._pos = [phrase.head.pos for phrase in phrases]
        # One more than there are bunsetsu, so that the neighbours at -1 and past the end are "edge".
        self._kinds = [*map(_kind, phrases), "edge"]
        endings = zip(self._kinds, phrases, strict=False)
        self._endings = [*[f"{kind} {phrase.ending}{'、' * phrase.has_comma}" for kind, phrase in endings], "edge"]
        if knowledge:
            vectors = knowledge.thesaurus.matrix(self._words)
            self._similarity = (5 * vectors.dot(vectors.T) + 0.01).astype(int).item
            self._classes = (vectors[:, :_CLASS_BITS] > 0).dot(_CLASS_VALUES).item

    def of_part(self, part: graph.Part) -> Features:
        label, copies = part[0], ["", NEAR] if is_near(*part) else [""]
        named = [(f"{label}: {copy}{name}", 1.0) for name in self.names(*part) for copy in copies]
        return named + self.from_parser(*part)

    def of_pair(self, pair: ConjunctPair) -> Features:
        return [(f"{GLOBAL}: {name}", 1.0) for name in self.global_names(pair)]

    def global_names(self, pair: ConjunctPair) -> list[str]:
        """Global features (4.3): they need both ends of a coordination at once."""
        first, left, right = pair
        endings, words = self._endings, self._words
        before, after = endings[first - 1], self._kinds[right + 1]
        names = [
            f"around {before} {after}",
            f"before {before} {endings[left]} {self._kinds[right]}",
            f"after {before} {endings[right]} {after}",
            f"lengths {min(left - first, 4)} {min(right - left - 1, 4)} {self._kinds[left]}",
            f"openings {endings[first] == endings[left + 1]} {min(left - first, 1)} {min(right - left - 1, 1)}",
        ]
        if self._knowledge and first:
            shared = [self._knowledge.dependent.holds(words[first - 1], words[end]) for end in (left, right)]
            names.append(f"modifier {shared} {self._kinds[left]}")
        if self._knowledge and right + 1 < len(words):
            names.append(
                f"head {[self._knowledge.dependent.holds(words[end], words[right + 1]) for end in (left, right)]}"
            )
        return names

    def names(self, label: str, row: int, column: int) -> list[str]:
        endings, kinds = self._endings, self._kinds
        match label:
            case graph.DOWN | graph.OUTSIDE:
                return [endings[row]]
            case graph.ACROSS:
                return [endings[column]]
            case graph.DIAGONAL:
                return [f"{kinds[row]} {endings[row] == endings[column]}", *self._likeness(row, column)]
            case graph.END:
                cue = [endings[row], f"{endings[row]} {kinds[column]}", f"{endings[row]} | {endings[column]}"]
                return [
                    "",
                    f"distance {min(column - row, 8)}",
                    *cue,
                    *self._likeness(row, column),
                    *self._codes(row, column),
                ]
            case graph.START:
                names = [f"{endings[row - 1]} {kinds[column]}", f"{endings[row]} {row == column}"]
                if self._knowledge and row:
                    joined = [
                        self._knowledge.adjacent.holds(self._words[row - 1], self._words[i]) for i in (row, column + 1)
                    ]
                    names.append(f"adjacent {joined} {kinds[column]}")
                return names
            case graph.CHAIN:
                return ["", f"{endings[row]} | {endings[column]}"]
        span = range(row, column + 1)  # the bypass sees the whole sentence, or the conjunct being searched
        return ["", f"length {min(len(span), 12)}", *dict.fromkeys(endings[i] for i in span[:-1])]

    def _likeness(self, row: int, column: int) -> list[str]:
        one, other = self._words[row], self._words[column]
        names = [f"same {self._pos[row] == self._pos[column]} {one == other} {one[-1] == other[-1]}"]
        return [*names, f"similarity {self._similarity(row, column)} {self._kinds[row]}"] if self._knowledge else names

    def _codes(self, row: int, column: int) -> list[str]:
        if not self._knowledge:
            return []
        # A person and a place, joined by と, are a companion and a destination.
        cue, is_agent = self._endings[row], self._knowledge.thesaurus.is_agent
        agents = f"agents {is_agent(self._words[row])} {is_agent(self._words[column])}"
        names = [
            f"classes {self._classes(row)} {self._classes(column)}",
            f"{cue} {self._similarity(row, column)}",
            f"{cue} {agents}",
        ]
        return [*names, f"{cue} {agents} {self._pos[column]}", f"{cue} {agents} {self._endings[column]}"]

    def from_parser(self, label: str, row: int, column: int) -> Features:
        if not (arcs := self.arcs):
            return []
        coordination, scope, enclosed, none = PARSER_FEATURES
        match label:
            case graph.END:
                return [
                    (coordination, arcs.log_coordination(row, column)),
                    (enclosed, arcs.log_enclosed(row + 1, column)),
                ]
            case graph.START:
                return [(scope, arcs.log_scope(row, column))]
            case graph.OUTSIDE:
                return [(none, arcs.log_no_coordination[row])]
            case graph.BYPASS:
                return [(none, sum(arcs.log_no_coordination[row : column + 1]))]
        return []


def is_near(label: str, row: int, column: int) -> bool:
    return column - row <= THETA and label in _SPLIT_BY_DISTANCE


def _kind(phrase: Phrase) -> str:
    return "predicate" if phrase.predicate else "noun" if phrase.is_noun else "other"
