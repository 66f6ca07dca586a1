"""Cases that follow from a particle, or from a belief about each choice."""

from collections.abc import Mapping, Sequence

import numpy as np

from kakari.models.case.clauses import CHOICE_LOGITS, CHOICES, Cases, Clauses
from kakari.models.core.arrays import Array, softmax
from kakari.models.grammar.cases import GA, GA2, NI, OUTER, TIME
from kakari.models.parser.outputs import CASES, CORE_CASES

_REPEATABLE = (OUTER, TIME)
_ALREADY_TAKEN = 0.3
_LEAST_HIDDEN, _LEAST_SHOWN = 0.04, 0.25  # of filling its case, without a particle that shows it and with one
_CERTAIN = 0.95  # half of all hidden cases are; the frames would overturn one of those in two thousand

Logits = Mapping[int, Array]  # the parser's, for each argument whose case is in doubt


def certain_cases(clauses: Clauses, logits: Logits) -> dict[int, Cases]:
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


def surest_first(beliefs: Mapping[int, list[float]]) -> Cases:
    """One clause's cases, chosen in turn. A case that one argument takes is a less likely one for the others."""
    cases = {}
    for argument in sorted(beliefs, key=lambda argument: -max(beliefs[argument])):
        case = cases[argument] = _likeliest(beliefs[argument])
        if case not in _REPEATABLE:
            for belief in beliefs.values():
                belief[CHOICES.index(case)] *= _ALREADY_TAKEN
    return cases


def plain_cases(clauses: Clauses, logits: Logits) -> list[Cases]:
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


def drop_doubtful(clauses: Clauses, cases: Sequence[Cases]) -> None:
    """Remove the core arguments that the parser hardly believes in: a misplaced topic, or the adverb 一緒に."""
    for own in cases:
        for argument, case in list(own.items()):
            shown = clauses.arguments[argument].link.case
            if case in CORE_CASES and shown in (None, NI):
                fills = clauses.fills(argument)
                if fills is not None and fills[CORE_CASES.index(case)] < (_LEAST_SHOWN if shown else _LEAST_HIDDEN):
                    del own[argument]
