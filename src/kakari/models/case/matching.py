"""Section 3.2: choose predicates' frames, and match their arguments with the frames' cases."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from kakari.models.case.clauses import CHOICES, HIDDEN_CASES, Cases, Clauses
from kakari.models.case.dictionary import FrameDictionary
from kakari.models.case.frame import GA2, OUTER, SELECTION
from kakari.models.core.arrays import Array, owners_of, starts_of
from kakari.models.vectors.thesaurus import FORMAL_NOUNS

ABSENT = -0.25  # a word's likeness to a case that the frame does not have
_MOST_HIDDEN = 3  # matched together; any more take the first case that is free
_CLOSEST_FILLED = 0.3
_NEVER_OMITTED = ("ノ", GA2, OUTER)


class FrameMatches:
    """Tables end in an axis of frames, commonest first, padded to the predicate that has most.

    `other_cases` names any case, beside its particle's, that an argument will be tried in.
    """

    def __init__(self, dictionary: FrameDictionary, clauses: Clauses, other_cases: Mapping[int, str]) -> None:
        self.clauses, self._dictionary = clauses, dictionary
        self._spare = len(dictionary.cases)  # the column of any case that the dictionary lacks
        self.clause_of = np.array([argument.clause for argument in clauses.arguments], int)
        predicates = dictionary.predicates.numbers(clauses.keys)
        self.has_frames: list[bool] = (predicates >= 0).tolist()
        numbers, counts = dictionary.slots_of(predicates)
        slots, owners = dictionary.slots.take(numbers), owners_of(counts)
        shape = len(predicates), self._spare + 1, int(slots["frame"].max(initial=0)) + 1

        self.frequencies, self._twins = np.zeros(shape, np.float32), np.full(shape, -1, np.int8)
        self.frequencies[owners, slots["case"], slots["frame"]] = slots["frequency"]
        obligatory, is_obligatory = slots[slots["is_obligatory"]], slots["is_obligatory"]
        self._twins[owners[is_obligatory], obligatory["case"], obligatory["frame"]] = obligatory["partner"]
        closest = slots[slots["is_closest"]]
        where = owners[slots["is_closest"]], closest["frame"]
        self._closest, self._allowance = np.full(shape[::2], self._spare), np.full(shape[::2], -np.inf)
        self._closest[where] = closest["case"]
        # A slight preference for the commoner frame, and for the earlier, so that rounding never breaks a tie.
        self._allowance[where] = 0.03 * np.log(closest["frequency"]) - 1e-6 * closest["frame"]

        self.likeness = self._likeness(predicates[self.clause_of], other_cases, shape[1:])
        self._select()

    def is_outer_noun(self, argument: int) -> bool:
        word = self.clauses.arguments[argument].word
        return word in FORMAL_NOUNS or word in self._dictionary.outer_nouns

    def assign(self) -> dict[int, Cases]:
        """By clause, the cases of topics and modified nouns that, with the overt ones, fit some frame best."""
        hidden, overt = self.clauses.hidden, self.clauses.overt
        has_case = (self.frequencies[list(hidden), : len(CHOICES)].max(axis=2) > 0).tolist()
        assigned, trials = {}, []
        for (clause, arguments), has in zip(hidden.items(), has_case, strict=True):
            options = {argument: self._options(clause, argument, has) for argument in reversed(arguments)}
            assigned[clause] = {argument: options[argument][0] for argument in arguments}
            if self.has_frames[clause]:
                for cases in product(*list(options.values())[:_MOST_HIDDEN]):
                    if len(set(cases)) == len(cases):
                        trials.append((clause, dict(zip(options, cases, strict=False))))
        best: dict[int, float] = {}
        fits = self._fit([(clause, overt[clause] | trial) for clause, trial in trials]).max(axis=1).tolist()
        for (clause, trial), fit in zip(trials, fits, strict=True):
            if fit > best.get(clause, -np.inf):
                best[clause] = fit
                assigned[clause] |= trial
        return assigned

    def best_frames(self, trials: Sequence[tuple[int, Cases]]) -> Array:
        """For each clause, given its arguments' cases."""
        frames: Array = self._fit(trials).argmax(axis=1)
        return frames

    def describe(self, cases: Sequence[Cases]) -> list[tuple[str | None, list[str]]]:
        """For every clause: the id of the frame that suits, and its obligatory cases that are left unfilled."""
        frames, names = self.best_frames(list(enumerate(cases))), self._dictionary.cases
        found: list[tuple[str | None, list[str]]] = [
            (f"{key}:{frame + 1}" if has_frames else None, [])
            for key, frame, has_frames in zip(self.clauses.keys, frames.tolist(), self.has_frames, strict=True)
        ]
        twins = self._twins[np.arange(len(frames)), :, frames]
        clauses, columns = (twins >= 0).nonzero()
        for clause, column, twin in np.array([clauses, columns, twins[clauses, columns]]).T.tolist():
            case, filled = names[column], cases[clause].values()
            if case not in filled and names[twin] not in filled and case not in _NEVER_OMITTED:
                found[clause][1].append(case)
        return found

    def _likeness(self, predicates: Array, other_cases: Mapping[int, str], shape: tuple[int, int]) -> Array:
        """By argument, case and frame: its similarity to the nearest example there. Only cases it may have count."""
        dictionary, arguments = self._dictionary, self.clauses.arguments
        may_have = np.zeros((len(arguments), self._spare + 1), bool)
        may_have[[argument for some in self.clauses.hidden.values() for argument in some], : len(CHOICES)] = True
        shown = [item for cases in (*self.clauses.overt, other_cases) for item in cases.items()]
        may_have[[argument for argument, _ in shown], [self._column(case) for _, case in shown]] = True

        numbers, counts = dictionary.slots_of(predicates)
        owners = owners_of(counts)
        wanted = may_have[owners, dictionary.slots["case"][numbers]].nonzero()[0]
        numbers, owners = numbers[wanted], owners[wanted]
        examples, sizes = dictionary.examples_of(numbers)
        rows = dictionary.thesaurus.rows([argument.word for argument in arguments])
        cosines = dictionary.thesaurus.vectors.cosines(
            rows, examples, np.bincount(owners, sizes, len(rows)).astype(int)
        )
        likeness, slots = np.full((len(arguments) + 1, *shape), ABSENT, np.float32), dictionary.slots.take(numbers)
        likeness[owners, slots["case"], slots["frame"]] = np.maximum.reduceat(cosines, starts_of(sizes))
        likeness[:, self._spare] = 0
        return likeness

    def _select(self) -> None:
        """Rule out all frames but one, where the closest argument settles the usage."""
        is_agent = self._dictionary.thesaurus.is_agent
        telling = [
            (clause, number, self._dictionary.column[link.case])
            for number, (clause, link, word, is_closest) in enumerate(self.clauses.arguments)
            if is_closest and link.case in self._dictionary.column and (link.case in ("ヲ", "ニ") or not is_agent(word))
        ]
        if telling:
            clauses, arguments, columns = np.array(telling).T
            likeness = np.where(self._closest[clauses] == columns[:, None], self.likeness[arguments, columns], ABSENT)
            best = likeness.max(axis=1, keepdims=True)
            self._allowance[clauses] += np.where((best >= SELECTION) & (likeness < best - 0.01), -np.inf, 0)

    def _options(self, clause: int, argument: int, has_case: Sequence[bool]) -> list[str]:
        kind, taken = self.clauses.arguments[argument].link.kind, self.clauses.overt[clause].values()
        if kind == "relative" and self.is_outer_noun(argument):
            return [OUTER]
        options = [case for case in HIDDEN_CASES[kind] if case not in taken]
        if self.has_frames[clause]:
            options = [case for case in options if has_case[self._dictionary.column[case]]]
        return options or [HIDDEN_CASES[kind][-1]]

    def _fit(self, trials: Sequence[tuple[int, Cases]]) -> Array:
        """By trial and frame: the sum of the arguments' likenesses."""
        arguments: list[int] = []
        clauses, starts, columns = [], [], []
        for clause, cases in trials:
            clauses.append(clause)
            starts.append(len(arguments))
            arguments += [-1, *cases]  # a row of zeros first, since no run may be empty
            columns += [self._spare, *map(self._column, cases.values())]
        filled = np.bitwise_or.reduceat(1 << np.array(columns, int), starts)
        fit: Array = self._allowance[clauses] + np.add.reduceat(self.likeness[arguments, columns], starts, dtype=float)
        fit += _CLOSEST_FILLED * (filled[:, None] >> self._closest[clauses] & 1)
        return fit

    def _column(self, case: str) -> int:
        return self._dictionary.column.get(case, self._spare)
