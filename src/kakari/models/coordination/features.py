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
_SPLIT_BY_DISTANCE = (graph.DIAGONAL, graph.DOWN, graph.ACROSS, graph.END)
_CLASS_BITS = 4  # the signs of a vector's first principal components stand in for a thesaurus code
_CLASS_VALUES = 2 ** np.arange(_CLASS_BITS)
_SIMILARITY_STEPS = 5

Features = list[tuple[str, float]]
# All that aligning two bunsetsu depends on: the first one's kind; whether they have the same ending, part of speech,
# word and last character; and their similarity, if there is a thesaurus.
Alignment = tuple[str, bool, bool, bool, bool, int | None]


class Knowledge(NamedTuple):
    """What comes from outside the treebank."""

    thesaurus: Thesaurus
    adjacent: Collocations
    dependent: Collocations

    @classmethod
    def of(cls, vectors: WordVectors, arrays: Mapping[str, Array]) -> "Knowledge":
        return cls(thesaurus_of(vectors), Collocations(arrays["adjacent"]), Collocations(arrays["dependent"]))


class SentenceFeatures:
    """Names the features of one sentence's parts. Models store the names' keys, so no name may change."""

    def __init__(self, phrases: Sequence[Phrase], arcs: ArcEvidence | None, knowledge: Knowledge | None) -> None:
        self._arcs, self._knowledge = arcs, knowledge
        self._words = [phrase.word for phrase in phrases]
        self._pos = [phrase.head.pos for phrase in phrases]
        # One more than there are bunsetsu, so that the neighbours at -1 and past the end are "edge".
        self._kinds = [*map(_kind, phrases), "edge"]
        self.endings = [*map(_ending, phrases), "edge"]
        if knowledge:
            vectors = knowledge.thesaurus.matrix(self._words)  # (bunsetsu, dimensions)
            self._similarities = (_SIMILARITY_STEPS * vectors.dot(vectors.T) + 0.01).astype(np.int8)
            self._classes = (vectors[:, :_CLASS_BITS] > 0).dot(_CLASS_VALUES)

    def of_part(self, part: graph.Part) -> Features:
        """All its features, with their values."""
        return [(name, 1.0) for name in self.part_names(part)] + self.from_parser(*part)

    def of_pair(self, pair: ConjunctPair) -> Features:
        return [(name, 1.0) for name in self.pair_names(pair)]

    def part_names(self, part: graph.Part) -> list[str]:
        """Its features of value 1."""
        label, row, column = part
        return edge_names(label, self._local_names(label, row, column), column - row <= THETA)

    def alignment(self, row: int, column: int) -> Alignment:
        one, other = self._words[row], self._words[column]
        return (
            self._kinds[row],
            self.endings[row] == self.endings[column],
            self._pos[row] == self._pos[column],
            one == other,
            one[-1] == other[-1],
            self._similarities.item(row, column) if self._knowledge else None,
        )

    def pair_names(self, pair: ConjunctPair) -> list[str]:
        """Global features (4.3): they need both ends of a coordination at once."""
        first, left, right = pair
        endings, kinds, words = self.endings, self._kinds, self._words
        before, after = endings[first - 1], kinds[right + 1]
        names = [
            f"around {before} {after}",
            f"before {before} {endings[left]} {kinds[right]}",
            f"after {before} {endings[right]} {after}",
            f"lengths {min(left - first, 4)} {min(right - left - 1, 4)} {kinds[left]}",
            f"openings {endings[first] == endings[left + 1]} {min(left - first, 1)} {min(right - left - 1, 1)}",
        ]
        if self._knowledge:
            depends_on = self._knowledge.dependent.holds
            if first:
                modifies = [depends_on(words[first - 1], words[end]) for end in (left, right)]
                names.append(f"modifier {modifies} {kinds[left]}")
            if right + 1 < len(words):
                governs = [depends_on(words[end], words[right + 1]) for end in (left, right)]
                names.append(f"head {governs}")
        return [f"global: {name}" for name in names]

    def _local_names(self, label: str, row: int, column: int) -> list[str]:
        endings, kinds = self.endings, self._kinds
        match label:
            case graph.DOWN | graph.OUTSIDE:
                return [endings[row]]
            case graph.ACROSS:
                return [endings[column]]
            case graph.DIAGONAL:
                return diagonal_names(self.alignment(row, column))
            case graph.END:
                cue = [endings[row], f"{endings[row]} {kinds[column]}", f"{endings[row]} | {endings[column]}"]
                meaning = _similarity_names(self.alignment(row, column)) + self._class_names(row, column)
                return ["", f"distance {min(column - row, 8)}", *cue, *meaning]
            case graph.START:
                names = [f"{endings[row - 1]} {kinds[column]}", f"{endings[row]} {row == column}"]
                if self._knowledge and row:
                    before, is_adjacent = self._words[row - 1], self._knowledge.adjacent.holds
                    precedes = [is_adjacent(before, self._words[opening]) for opening in (row, column + 1)]
                    names.append(f"adjacent {precedes} {kinds[column]}")
                return names
            case graph.CHAIN:
                return ["", f"{endings[row]} | {endings[column]}"]
        # The bypass sees the whole sentence, or the conjunct being searched.
        return ["", f"length {min(column + 1 - row, 12)}", *dict.fromkeys(endings[row:column])]

    def _class_names(self, row: int, column: int) -> list[str]:
        """The two heads' semantic classes. A person and a place, joined by と, are a companion and a destination."""
        if not self._knowledge:
            return []
        cue, is_agent = self.endings[row], self._knowledge.thesaurus.is_agent
        agents = f"agents {is_agent(self._words[row])} {is_agent(self._words[column])}"
        return [
            f"classes {self._classes.item(row)} {self._classes.item(column)}",
            f"{cue} {self._similarities.item(row, column)}",
            f"{cue} {agents}",
            f"{cue} {agents} {self._pos[column]}",
            f"{cue} {agents} {self.endings[column]}",
        ]

    def from_parser(self, label: str, row: int, column: int) -> Features:
        """A part's real-valued features: the parser's log probabilities."""
        arcs = self._arcs
        if not arcs:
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


def edge_names(label: str, names: Sequence[str], is_near: bool) -> list[str]:
    """The names under an edge's label, each with a second copy if the edge is near the diagonal."""
    if is_near and label in _SPLIT_BY_DISTANCE:
        return [f"{label}: {copy}{name}" for name in names for copy in ("", "near ")]
    return [f"{label}: {name}" for name in names]


def diagonal_names(alignment: Alignment) -> list[str]:
    kind, same_ending, *_ = alignment
    return [f"{kind} {same_ending}", *_similarity_names(alignment)]


def _similarity_names(alignment: Alignment) -> list[str]:
    kind, _, same_pos, same_word, same_last_character, similarity = alignment
    same = f"same {same_pos} {same_word} {same_last_character}"
    return [same] if similarity is None else [same, f"similarity {similarity} {kind}"]


def _kind(phrase: Phrase) -> str:
    return "predicate" if phrase.predicate else "noun" if phrase.is_noun else "other"


def _ending(phrase: Phrase) -> str:
    return f"{_kind(phrase)} {phrase.ending}{'、' if phrase.has_comma else ''}"
