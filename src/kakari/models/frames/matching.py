"""Section 3.2: choose a predicate's frame, and match its arguments with the frame's cases."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from kakari.models.arrays import Array
from kakari.models.frames.dictionary import ABSENT, FrameDictionary
from kakari.models.frames.frame import GA2, OUTER
from kakari.models.frames.growth import SELECTION
from kakari.models.frames.thesaurus import FORMAL_NOUNS
from kakari.models.links import Link
from kakari.models.phrases import Phrase

HIDDEN_CASES = {"topic": ("ガ", "ヲ", GA2), "relative": ("ガ", "ヲ", "ニ", GA2, OUTER)}
_MOST_HIDDEN = 3  # matched together; any more take the first case that is free
_CLOSEST_FILLED = 0.3
_NEVER_OMITTED = ("ノ", GA2, OUTER)


class FrameMatch:
    """One predicate in one sentence. Arguments go by their place in `links`."""

    def __init__(
        self, dictionary: FrameDictionary, phrases: Sequence[Phrase], predicate: int, links: Sequence[Link]
    ) -> None:
        self.links = links
        self.words = [phrases[link.argument].word for link in links]
        self.overt = {index: link.case for index, link in enumerate(links) if link.case}
        self._dictionary, self._key = dictionary, phrases[predicate].frame_key
        self.frames = frames = dictionary.frames(self._key)
        if frames:
            self.likeness = dictionary.likeness(frames, self.words)
            self._allowance = frames.prior + self._selection(frames.closest, predicate)

    def is_outer_noun(self, argument: int) -> bool:
        return self.words[argument] in FORMAL_NOUNS or self.words[argument] in self._dictionary.outer_nouns

    def assign(self) -> dict[int, str]:
        """The cases of topics and modified nouns that, with the overt ones, fit some frame best."""
        hidden = [index for index, link in enumerate(self.links) if link.kind in HIDDEN_CASES]
        options = [self._options(index) for index in hidden]
        assigned = {index: cases[0] for index, cases in zip(hidden, options, strict=True)}
        if self.frames and hidden:
            trials = (dict(zip(hidden[::-1], cases, strict=False)) for cases in product(*options[::-1][:_MOST_HIDDEN]))
            distinct = [trial for trial in trials if len(set(trial.values())) == len(trial)]
            assigned |= max(distinct, key=lambda trial: self._fit(self.overt | trial).max(), default={})
        return assigned

    def best_frame(self, cases: Mapping[int, str]) -> int:
        return int(self._fit(cases).argmax())

    def describe(self, cases: Mapping[int, str]) -> tuple[str | None, list[str]]:
        """The id of the frame that suits these cases, and its obligatory ones that they leave unfilled."""
        if not self.frames:
            return None, []
        number, names, filled = self.best_frame(cases), self._dictionary.cases, set(cases.values())
        slots = self.frames.slots[(self.frames.slots["frame"] == number) & self.frames.slots["is_obligatory"]]
        wanted = [(names[case], names[partner]) for _, case, _, _, partner, _ in slots.tolist()]
        return f"{self._key}:{number + 1}", [
            case for case, twin in wanted if not {case, twin} & filled and case not in _NEVER_OMITTED
        ]

    def _options(self, argument: int) -> list[str]:
        kind = self.links[argument].kind
        if kind == "relative" and self.is_outer_noun(argument):
            return [OUTER]
        options = [case for case in HIDDEN_CASES[kind] if case not in self.overt.values()]
        if self.frames:
            options = [case for case in options if self.frames.frequencies[:, self._dictionary.column[case]].any()]
        return options or [HIDDEN_CASES[kind][-1]]

    def _selection(self, closest: Array, predicate: int) -> Array:
        """A penalty that rules out all frames but one, if the closest argument settles the usage."""
        penalty = np.zeros(len(closest))
        for index, case in self.overt.items():
            tells = case in ("ヲ", "ニ") or not self._dictionary.thesaurus.is_agent(self.words[index])
            if self.links[index].through == predicate - 1 and tells and case in self._dictionary.column:
                column = self._dictionary.column[case]
                likeness = np.where(closest == column, self.likeness[index, :, column], ABSENT)
                if likeness.max() >= SELECTION:
                    penalty[likeness < likeness.max() - 0.01] = -np.inf
        return penalty

    def _fit(self, cases: Mapping[int, str]) -> Array:
        """By frame: the sum of the arguments' likenesses."""
        assert self.frames
        fit = self._allowance.copy()
        is_filled = np.zeros(len(self._dictionary.cases), bool)
        for argument, case in cases.items():
            if (column := self._dictionary.column.get(case)) is not None:
                fit += self.likeness[argument, :, column]
                is_filled[column] = True
        result: Array = fit + _CLOSEST_FILLED * is_filled[self.frames.closest]
        return result
