"""Case analysis: each predicate's arguments, their cases, its frame, and what is left unsaid."""

from collections.abc import Mapping, Sequence
from operator import itemgetter

import numpy as np

from kakari import protocol
from kakari.models.case.clauses import CHOICES, Cases, Clauses
from kakari.models.case.dictionary import FrameDictionary
from kakari.models.case.evidence import KINDS, traits_of, weigh
from kakari.models.case.frame import GA2, OUTER
from kakari.models.case.linking import Linked, add_heard_links, add_shared_links
from kakari.models.case.matching import FrameMatches
from kakari.models.core.arrays import Array, softmax
from kakari.models.grammar.phrases import Phrase
from kakari.models.parser.scores import CASES
from kakari.protocol import Predicate

METHODS = ("combined", "frames", "network")
_TIME = "時間"
_REPEATABLE = (OUTER, _TIME)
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
        add_heard_links(sentences)
        clauses, logits = Clauses(), {}
        for sentence in sentences:
            scores = None if self._method == "frames" else sentence.scores
            if sentence.coordinations:
                add_shared_links(sentence, scores)
            for index, links in sorted(sentence.links.items()):
                for argument, link in zip(clauses.add(sentence.phrases, index, links), links, strict=True):
                    in_doubt = link.case in (None, "ニ")
                    if scores and in_doubt and (heard := scores.case_logits(index, link.argument)) is not None:
                        logits[argument] = heard
        return clauses, logits

    def _hidden_cases(self, matches: FrameMatches, logits: _Logits) -> dict[int, Cases]:
        if not matches.clauses.hidden:
            return {}
        assigned = matches.assign()
        if arguments := [argument for cases in assigned.values() for argument in cases if argument in logits]:
            traits = traits_of(matches, assigned, arguments, np.array([logits[argument] for argument in arguments]))
            weights = self._weights[[KINDS.index(matches.clauses.arguments[a].link.kind) for a in arguments]]
            scores = weigh(traits, weights) if self._method == "combined" else traits[..., 0]
            beliefs = dict(zip(arguments, softmax(scores).tolist(), strict=True))
            for cases in assigned.values():
                cases |= _surest_first({argument: beliefs[argument] for argument in cases if argument in beliefs})
        return assigned


def _certain_cases(clauses: Clauses, logits: _Logits) -> dict[int, Cases]:
    """By clause: its only hidden case, if the parser is so sure of it that the frames need not be asked."""
    alone = {found[0]: clause for clause, found in clauses.hidden.items() if len(found) == 1 and found[0] in logits}
    if not alone:
        return {}
    beliefs = softmax(np.array([logits[argument][1 : len(CHOICES) + 1] for argument in alone])).tolist()
    return {
        clause: {argument: CHOICES[belief.index(highest)]}
        for (argument, clause), belief in zip(alone.items(), beliefs, strict=True)
        if (highest := max(belief)) > _CERTAIN
    }


def _surest_first(beliefs: Mapping[int, list[float]]) -> Cases:
    """A case that one argument takes is a less likely one for the others."""
    cases = {}
    for argument in sorted(beliefs, key=lambda argument: -max(beliefs[argument])):
        best = beliefs[argument].index(max(beliefs[argument]))
        cases[argument] = CHOICES[best]
        for belief in beliefs.values() if CHOICES[best] not in _REPEATABLE else ():
            belief[best] *= _ALREADY_TAKEN
    return cases


def _plain_cases(clauses: Clauses, logits: _Logits) -> list[Cases]:
    """A particle shows its case, unless it marks a time; a noun without one has a case if the parser hears it."""
    found = [dict(overt) for overt in clauses.overt]
    best = np.array(list(logits.values())).reshape(-1, len(CASES)).argmax(axis=1).tolist()
    for argument, heard in zip(logits, map(CASES.__getitem__, best), strict=True):
        clause, link, _, _ = clauses.arguments[argument]
        if (link.kind == "bare" and heard) or (link.case == "ニ" and heard == _TIME):
            found[clause][argument] = heard
    for cases in found:
        if len(cases) > 1 and len(subjects := [argument for argument, case in cases.items() if case == "ガ"]) > 1:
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
