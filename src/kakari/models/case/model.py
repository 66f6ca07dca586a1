"""Case analysis: each predicate's arguments, their cases, its frame, and what is left unsaid."""

from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import get_args

import numpy as np

from kakari.models.case.choosing import Logits, certain_cases, drop_doubtful, plain_cases, surest_first
from kakari.models.case.clauses import Cases, Clause, Clauses
from kakari.models.case.dictionary import FORMAT, FrameDictionary
from kakari.models.case.evidence import KINDS, Feature, case_features, weigh
from kakari.models.case.fillers import fillers_of
from kakari.models.case.implicit import (
    Slots,
    Weights,
    implicit_arguments,
    obligatory_arguments,
    open_slots,
    option_probabilities,
)
from kakari.models.case.linking import Linked, add_predicted_links, add_shared_links
from kakari.models.case.matching import FrameMatches
from kakari.models.case.predicates import heads_of, is_in_a_particle
from kakari.models.case.valency import Valency
from kakari.models.case.voice import Voices
from kakari.models.core.arrays import softmax
from kakari.models.grammar.cases import NI
from kakari.protocol.sentence import Argument, ImplicitArgument, Predicate, PredicateFeature

METHODS = ("combined", "frames", "network")
_FEATURE_ORDER: tuple[PredicateFeature, ...] = get_args(PredicateFeature)


class CaseAnalyzer:
    def __init__(self, dictionary: FrameDictionary, method: str = "combined") -> None:
        self._dictionary, self._method = dictionary, method
        self._valency, self._seen = Valency(dictionary), fillers_of(dictionary)
        self._voices = Voices(dictionary, self._valency)
        self._weights = dictionary.stored.arrays["weights"]
        arrays = {**FORMAT.open().arrays, **dictionary.stored.arrays}  # format 1 has no weights for implicit arguments
        self._implicit_weights = Weights.from_arrays(arrays) if method == "combined" else None

    def __call__(self, sentences: Sequence[Linked]) -> list[list[Predicate]]:
        clauses = self.analyse_arguments(sentences)
        predicates: dict[int, list[Predicate]] = {id(sentence): [] for sentence in sentences}
        for clause, implicit in zip(clauses, self._implicit(clauses), strict=True):
            predicates[id(clause.sentence)].append(_predicate(clause, implicit))
        return list(predicates.values())

    def gather(self, sentences: Sequence[Linked]) -> tuple[Clauses, Logits]:
        """The predicates and their candidate arguments."""
        add_predicted_links(sentences)
        for sentence in sentences:
            if sentence.coordinations:
                add_shared_links(sentence, None if self._method == "frames" else sentence.scores)
        heads = list(map(heads_of, sentences))
        self._voices.resolve(sentences, heads)
        clauses, logits = Clauses(), {}
        for sentence, own in zip(sentences, heads, strict=True):
            scores = None if self._method == "frames" else sentence.scores
            for head in own:
                for argument, link in zip(clauses.add(sentence, head), head.links, strict=True):
                    if scores and link.case in (None, NI):  # に may mark a time
                        predicted = scores.case_logits(head.bunsetsu, link.argument)
                        if predicted is not None:
                            logits[argument] = predicted
        return clauses, logits

    def analyse_arguments(self, sentences: Sequence[Linked]) -> list[Clause]:
        """The cases of the arguments that the tree shows, and the frames."""
        clauses, logits = self.gather(sentences)
        if not clauses.keys:
            return []
        cases = plain_cases(clauses, logits)
        for clause, certain in certain_cases(clauses, logits).items():
            cases[clause] |= certain
            del clauses.hidden[clause]
        matches = FrameMatches(self._dictionary, clauses, {a: case for some in cases for a, case in some.items()})
        for clause, hidden in self._hidden_cases(matches, logits).items():
            cases[clause] |= hidden
        if self._method != "frames":
            drop_doubtful(clauses, cases)

        analysed: list[Clause] = []
        for (sentence, head), own, (frame, unfilled) in zip(clauses.heads, cases, matches.describe(cases), strict=True):
            if own or ((head.phrase.predicate or head.inflects) and not is_in_a_particle(sentence, head.phrase)):
                neighbours = analysed[-1].neighbours if analysed and analysed[-1].sentence is sentence else {}
                neighbours[head.bunsetsu] = {clauses.arguments[a].link.argument: case for a, case in own.items()}
                fillers = (
                    sentence.scores.fillers(head.bunsetsu) if sentence.scores and self._method != "frames" else None
                )
                analysed.append(Clause(sentence, head, neighbours[head.bunsetsu], frame, unfilled, neighbours, fillers))
        return analysed

    def open_slots(self, clauses: Sequence[Clause]) -> Slots:
        return open_slots(clauses, self._valency, self._seen)

    def _implicit(self, clauses: Sequence[Clause]) -> Iterable[list[ImplicitArgument]]:
        found: list[list[ImplicitArgument]] = [[] for _ in clauses]
        if with_fillers := [number for number, clause in enumerate(clauses) if clause.fillers]:
            slots = self.open_slots([clauses[number] for number in with_fillers])
            for place, argument in implicit_arguments(slots, option_probabilities(slots, self._implicit_weights)):
                found[with_fillers[place]].append(argument)
        if others := [number for number, clause in enumerate(clauses) if not clause.fillers]:
            for place, argument in obligatory_arguments([clauses[number] for number in others], self._valency):
                found[others[place]].append(argument)
        return found

    def _hidden_cases(self, matches: FrameMatches, logits: Logits) -> dict[int, Cases]:
        """By clause, the cases of its topics and modified nouns."""
        if not matches.clauses.hidden:
            return {}
        assigned = matches.assign()
        arguments = [argument for cases in assigned.values() for argument in cases if argument in logits]
        if not arguments:
            return assigned
        features = case_features(matches, assigned, arguments, np.array([logits[argument] for argument in arguments]))
        if self._method == "combined":
            kinds = [KINDS.index(matches.clauses.arguments[argument].link.kind) for argument in arguments]
            scores = weigh(features, self._weights[kinds])
        else:
            scores = features[..., Feature.PARSER]
        beliefs = dict(zip(arguments, softmax(scores).tolist(), strict=True))
        for cases in assigned.values():
            cases |= surest_first({argument: beliefs[argument] for argument in cases if argument in beliefs})
        return assigned


def _predicate(clause: Clause, implicit: list[ImplicitArgument]) -> Predicate:
    head = clause.head
    arguments: list[Argument] = [
        {"bunsetsu": link.argument, "case": clause.cases[link.argument], "marker": link.marker}
        for link in head.links
        if link.argument in clause.cases
    ]
    return {
        "bunsetsu": head.bunsetsu,
        "lemma": head.prefix + head.word,
        "voice": head.voice,
        "frame": clause.frame,
        "arguments": sorted(arguments, key=itemgetter("bunsetsu")),
        "implicit": implicit,
        "omitted": [argument["case"] for argument in implicit if argument["bunsetsu"] is None],
        "features": sorted(head.features, key=_FEATURE_ORDER.index),
    }
