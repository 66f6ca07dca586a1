"""Case analysis: each predicate's arguments, their cases, its frame, and what is left unsaid."""

from collections.abc import Mapping, Sequence
from operator import itemgetter

import numpy as np

from kakari import protocol
from kakari.models.case.clauses import CHOICE_LOGITS, CHOICES, Cases, Clauses
from kakari.models.case.dictionary import FrameDictionary
from kakari.models.case.evidence import KINDS, Feature, case_features, weigh
from kakari.models.case.linking import Linked, add_predicted_links, add_shared_links
from kakari.models.case.matching import FrameMatches
from kakari.models.core.arrays import Array, softmax
from kakari.models.grammar.cases import GA, GA2, NI, OUTER, TIME
from kakari.models.grammar.phrases import Phrase
from kakari.models.parser.outputs import CASES
from kakari.protocol import Predicate

METHODS = ("combined", "frames", "network")
_REPEATABLE = (OUTER, TIME)
_ALREADY_TAKEN = 0.3
_CERTAIN = 0.95  # half of all hidden cases are; the frames would overturn one of those in two thousand

_Logits = Mapping[int, Array]  # the parser's, for each argument whose case is in doubt


class CaseAnalyzer:
    def __init__(self, dictionary: FrameDictionary, method: str = "combined") -> None:
        self._dictionary, self._weights, self._method = dictionary, dictionary.stored.arrays["weights"], method

    def __call__(self, sentences: Sequence[Linked]) -> list[list[Predicate]]:
        clauses, logits = self._clauses(sentences)
        if not clauses.keys:
            return [[] for _ in sentences]
        cases = _plain_cases(clauses, logits)
        for clause, certain in _certain_cases(clauses, logits).items():
            cases[clause] |= certain
            del clauses.hidden[clause]
        matches = FrameMatches(self._dictionary, clauses, {a: case for some in cases for a, case in some.items()})
        for clause, hidden in self._hidden_cases(matches, logits).items():
            cases[clause] |= hidden
        results = zip(cases, matches.describe(cases), strict=True)
        return [
            [
                _predicate(index, sentence.phrases[index], clauses, own, frame, omitted)
                for index, (own, (frame, omitted)) in zip(sorted(sentence.links), results, strict=False)
                if own or sentence.phrases[index].predicate
            ]
            for sentence in sentences
        ]

    def _clauses(self, sentences: Sequence[Linked]) -> tuple[Clauses, _Logits]:
        add_predicted_links(sentences)
        clauses, logits = Clauses(), {}
        for sentence in sentences:
            scores = None if self._method == "frames" else sentence.scores
            if sentence.coordinations:
                add_shared_links(sentence, scores)
            for index, links in sorted(sentence.links.items()):
                for argument, link in zip(clauses.add(sentence.phrases, index, links), links, strict=True):
                    if scores and link.case in (None, NI):  # に may mark a time
                        predicted = scores.case_logits(index, link.argument)
                        if predicted is not None:
                            logits[argument] = predicted
        return clauses, logits

    def _hidden_cases(self, matches: FrameMatches, logits: _Logits) -> dict[int, Cases]:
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
            cases |= _surest_first({argument: beliefs[argument] for argument in cases if argument in beliefs})
        return assigned


def _certain_cases(clauses: Clauses, logits: _Logits) -> dict[int, Cases]:
    """By clause: its only hidden case, if the parser is so sure of it that the frames need not be asked."""
    alone = {found[0]: clause for clause, found in clauses.hidden.items() if len(found) == 1 and found[0] in logits}
    if not alone:
        return {}
    beliefs = softmax(np.array([logits[argument][CHOICE_LOGITS] for argument in alone])).tolist()
    return {
        clause: {argument: _likeliest(belief)}
        for (argument, clause), belief in zip(alone.items(), beliefs, strict=True)
        if max(belief) > _CERTAIN
    }


def _likeliest(belief: list[float]) -> str:
    return CHOICES[belief.index(max(belief))]


def _surest_first(beliefs: Mapping[int, list[float]]) -> Cases:
    """One clause's cases, chosen in turn. A case that one argument takes is a less likely one for the others."""
    cases = {}
    for argument in sorted(beliefs, key=lambda argument: -max(beliefs[argument])):
        case = cases[argument] = _likeliest(beliefs[argument])
        if case not in _REPEATABLE:
            for belief in beliefs.values():
                belief[CHOICES.index(case)] *= _ALREADY_TAKEN
    return cases


def _plain_cases(clauses: Clauses, logits: _Logits) -> list[Cases]:
    """By clause, the cases that need no frame.

    A particle shows its case, unless it marks a time; a bare noun has the case that the parser predicts, if any.
    """
    found = [dict(overt) for overt in clauses.overt]
    best = np.array(list(logits.values())).reshape(-1, len(CASES)).argmax(axis=1).tolist()
    for argument, predicted in zip(logits, map(CASES.__getitem__, best), strict=True):
        clause, link, _, _ = clauses.arguments[argument]
        if (link.kind == "bare" and predicted) or (link.case == NI and predicted == TIME):
            found[clause][argument] = predicted
    for cases in found:
        subjects = [argument for argument, case in cases.items() if case == GA]
        if len(subjects) > 1:  # all but the last are outer subjects
            subjects.sort(key=lambda argument: clauses.arguments[argument].link.argument)
            cases |= dict.fromkeys(subjects[:-1], GA2)
    return found


def _predicate(
    index: int, phrase: Phrase, clauses: Clauses, cases: Cases, frame: str | None, omitted: list[str]
) -> Predicate:
    arguments: list[protocol.Argument] = []
    for argument, case in cases.items():
        link = clauses.arguments[argument].link
        arguments.append({"bunsetsu": link.argument, "case": case, "marker": link.marker})
    return {
        "bunsetsu": index,
        "lemma": phrase.predicate or phrase.head.lemma,
        "voice": phrase.voice,
        "frame": frame,
        "arguments": sorted(arguments, key=itemgetter("bunsetsu")),
        "omitted": omitted,
    }
