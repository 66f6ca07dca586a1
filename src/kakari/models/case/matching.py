"""Section 3.2: choose predicates' frames, and match their arguments with the frames' cases."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from kakari.models.case.clauses import CHOICES, HIDDEN_CASES, Cases, Clauses
from kakari.models.case.dictionary import FrameDictionary
from kakari.models.case.frame import SELECTION
from kakari.models.core.arrays import Array, owners_of, starts_of
from kakari.models.grammar.cases import GA, OBJECT_CASES, OUTER
from kakari.models.parser.outputs import CORE_CASES
from kakari.models.vectors.thesaurus import FORMAL_NOUNS

ABSENT = -0.25  # a word's similarity to a case that the frame does not have
SAME_WORD = 0.999  # a similarity that only the word itself reaches
_MOST_HIDDEN = 3  # matched together; any more take the first case that is free
_CLOSEST_FILLED = 0.3


class FrameMatches:
    """How well a batch's arguments fit their predicates' frames.

    Tables end in an axis of frames, commonest first, padded to the predicate that has most. Their axis of cases has the
    dictionary's columns, and then a spare one for any case that it lacks.
    """

    def __init__(self, dictionary: FrameDictionary, clauses: Clauses, other_cases: Mapping[int, str]) -> None:
        """`other_cases` names any case, beside its particle's, that an argument will be tried in."""
        self.clauses, self._dictionary = clauses, dictionary
        self._spare = len(dictionary.cases)
        self.clause_of = np.array([argument.clause for argument in clauses.arguments], int)
        predicates = dictionary.predicates.numbers(clauses.keys)
        self.has_frames: list[bool] = (predicates >= 0).tolist()
        numbers, counts = dictionary.slots_of(predicates)
        slots, owners = dictionary.slots.take(numbers), owners_of(counts)
        case_count, frame_count = self._spare + 1, int(slots["frame"].max(initial=0)) + 1

        # (clauses, cases, frames)
        self.frequencies = np.zeros((len(predicates), case_count, frame_count), np.float32)
        self.frequencies[owners, slots["case"], slots["frame"]] = slots["frequency"]
        # The same. For an obligatory case, the one that may stand in for it, or itself; for any other, -1.
        self._partners = np.full(self.frequencies.shape, -1, np.int8)
        obligatory = slots[slots["is_obligatory"]]
        self._partners[owners[slots["is_obligatory"]], obligatory["case"], obligatory["frame"]] = obligatory["partner"]

        # (clauses, frames)
        closest = slots[slots["is_closest"]]
        frames = owners[slots["is_closest"]], closest["frame"]
        self._closest_cases = np.full((len(predicates), frame_count), self._spare)
        self._closest_cases[frames] = closest["case"]
        # A slight preference for the commoner frame, and for the earlier, so that rounding never breaks a tie.
        self._priors = np.full((len(predicates), frame_count), -np.inf)
        self._priors[frames] = 0.03 * np.log(closest["frequency"]) - 1e-6 * closest["frame"]

        self.similarities = self._similarities(predicates[self.clause_of], other_cases, (case_count, frame_count))
        self._select()
        self._revise_hidden_similarities()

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
        """The frame that suits each clause best, given its arguments' cases."""
        frames: Array = self._fit(trials).argmax(axis=1)
        return frames

    def describe(self, cases: Sequence[Cases]) -> list[tuple[str | None, list[str]]]:
        """For every clause: the id of the frame that suits, and its obligatory core cases that are left unfilled."""
        frames, names = self.best_frames(list(enumerate(cases))), self._dictionary.cases
        found: list[tuple[str | None, list[str]]] = [
            (f"{key}:{frame + 1}" if has_frames else None, [])
            for key, frame, has_frames in zip(self.clauses.keys, frames.tolist(), self.has_frames, strict=True)
        ]
        partners = self._partners[np.arange(len(frames)), :, frames]  # (clauses, cases)
        clauses, columns = np.nonzero(partners >= 0)
        for clause, column, partner in np.array([clauses, columns, partners[clauses, columns]]).T.tolist():
            case, filled = names[column], cases[clause].values()
            if case not in filled and names[partner] not in filled and case in CORE_CASES:
                _, unfilled = found[clause]
                unfilled.append(case)
        return found

    def _similarities(self, predicates: Array, other_cases: Mapping[int, str], shape: tuple[int, int]) -> Array:
        """(arguments + 1, cases, frames): each one's similarity to a slot's nearest example, in cases it may have."""
        dictionary, arguments = self._dictionary, self.clauses.arguments
        may_have = np.zeros((len(arguments), self._spare + 1), bool)
        may_have[[argument for some in self.clauses.hidden.values() for argument in some], : len(CHOICES)] = True
        shown = [item for cases in (*self.clauses.overt, other_cases) for item in cases.items()]
        may_have[[argument for argument, _ in shown], [self._column(case) for _, case in shown]] = True

        numbers, counts = dictionary.slots_of(predicates)
        owners = owners_of(counts)
        wanted = np.flatnonzero(may_have[owners, dictionary.slots["case"][numbers]])
        numbers, owners = numbers[wanted], owners[wanted]
        examples, sizes = dictionary.examples_of(numbers)
        rows = dictionary.thesaurus.rows([argument.word for argument in arguments])
        examples_per_argument = np.bincount(owners, sizes, len(rows)).astype(int)
        cosines = dictionary.thesaurus.vectors.cosines(rows, examples, examples_per_argument)
        slots = dictionary.slots.take(numbers)
        similarities = np.full((len(arguments) + 1, *shape), ABSENT, np.float32)
        similarities[owners, slots["case"], slots["frame"]] = np.maximum.reduceat(cosines, starts_of(sizes))
        similarities[:, self._spare] = 0
        return similarities

    def _select(self) -> None:
        """Rule out all frames but one, where the closest argument settles the usage."""
        is_agent = self._dictionary.thesaurus.is_agent
        telling = [
            (clause, number, self._dictionary.column[link.case])
            for number, (clause, link, word, is_closest) in enumerate(self.clauses.arguments)
            if is_closest and link.case in self._dictionary.column and (link.case in OBJECT_CASES or not is_agent(word))
        ]
        if telling:
            clauses, arguments, columns = np.array(telling).T
            is_closest_there = self._closest_cases[clauses] == columns[:, None]  # (telling, frames)
            similarities = np.where(is_closest_there, self.similarities[arguments, columns], ABSENT)
            best = similarities.max(axis=1, keepdims=True)
            self._priors[clauses] += np.where((best >= SELECTION) & (similarities < best - 0.01), -np.inf, 0)

    def _revise_hidden_similarities(self) -> None:
        """Two departures from the paper, which had eight times our text.

        Subjects are so seldom written that most frames have none, so a predicate's frames pool theirs. An outer slot
        also holds true arguments that failed the test of 4.2, so only the very word matches it, not its like.
        """
        hidden = [argument for some in self.clauses.hidden.values() for argument in some]
        subject, outer = self._column(GA), self._column(OUTER)
        self.similarities[hidden, subject] = self.similarities[hidden, subject].max(axis=1, keepdims=True)
        is_same = self.similarities[hidden, outer] > SAME_WORD
        self.similarities[hidden, outer] = np.where(is_same, 1, ABSENT)

    def _options(self, clause: int, argument: int, has_case: Sequence[bool]) -> list[str]:
        """The cases that a topic or a modified noun could have."""
        kind, taken = self.clauses.arguments[argument].link.kind, self.clauses.overt[clause].values()
        if kind == "relative" and self.is_outer_noun(argument):
            return [OUTER]
        options = [case for case in HIDDEN_CASES[kind] if case not in taken]
        if self.has_frames[clause]:
            options = [case for case in options if has_case[self._dictionary.column[case]]]
        return options or [HIDDEN_CASES[kind][-1]]

    def _fit(self, trials: Sequence[tuple[int, Cases]]) -> Array:
        """(trials, frames): how well each clause, with its arguments in those cases, fits each frame."""
        arguments: list[int] = []
        clauses, starts, columns, owners = [], [], [], []
        for trial, (clause, cases) in enumerate(trials):
            clauses.append(clause)
            starts.append(len(arguments))
            arguments += [-1, *cases]  # the spare row and column first, a zero, since no run may be empty
            columns += [self._spare, *map(self._column, cases.values())]
            owners += [trial] * (len(cases) + 1)
        is_filled = np.zeros((len(trials), self._spare + 1), bool)
        is_filled[owners, columns] = True
        fills_closest = np.take_along_axis(is_filled, self._closest_cases[clauses], axis=1)
        similarities = np.add.reduceat(self.similarities[arguments, columns], starts, dtype=float)
        fit: Array = self._priors[clauses] + similarities + _CLOSEST_FILLED * fills_closest
        return fit

    def _column(self, case: str) -> int:
        return self._dictionary.column.get(case, self._spare)
