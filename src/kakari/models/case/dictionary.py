"""All predicates' frames in flat arrays."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from pathlib import Path

import numpy as np

from kakari.models.case.frame import Frame, commonest
from kakari.models.core.arrays import Array, runs
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat, StoredModel
from kakari.models.vectors.model import load_vectors
from kakari.models.vectors.thesaurus import Thesaurus, thesaurus_of

FORMAT = ModelFormat("frames", 2)
_WORDS_KEPT = 14
_SLOT = np.dtype(
    [
        ("frame", "u1"),
        ("case", "u1"),
        ("is_closest", "?"),
        ("is_obligatory", "?"),
        ("partner", "u1"),  # the case that is interchangeable with it, or its own
        ("frequency", "<f4"),
    ]
)


class FrameDictionary:
    """A slot is one case of one frame. A predicate's slots lie together, and so do a slot's example words."""

    def __init__(self, stored: StoredModel, thesaurus: Thesaurus) -> None:
        arrays, config = stored.arrays, stored.config
        self.stored, self.thesaurus = stored, thesaurus
        self.predicates = StringIndex(arrays["predicates"])
        self.cases: list[str] = config["cases"]
        self.column = {case: index for index, case in enumerate(self.cases)}
        self.outer_nouns = frozenset(config["outer_nouns"])
        self.slots = arrays["slots"]
        self._arrays, self.words = arrays, StringIndex(arrays["words"])
        narrowest = np.min_scalar_type(len(thesaurus.vectors.matrix))
        self._example_rows = arrays["word_rows"].astype(narrowest).take(arrays["word_ids"])

    def slots_of(self, predicates: Array) -> tuple[Array, Array]:
        """The slots of these predicates, and how many each has. An unknown one is -1 and has none."""
        return runs(self._arrays["predicate_starts"], predicates)

    def examples_of(self, slots: Array) -> tuple[Array, Array]:
        """The vectors' rows for the words of these slots, and how many each has."""
        places, counts = runs(self._arrays["slot_starts"], slots)
        return self._example_rows.take(places), counts

    def counts_of(self, slots: Array) -> tuple[Array, Array]:
        """For the same words, their numbers in `words` and their frequencies."""
        places, _ = runs(self._arrays["slot_starts"], slots)
        return self._arrays["word_ids"].take(places), self._arrays["word_frequencies"].take(places)

    def examples_in(self, predicate: str, case: str) -> tuple[Array, Array, float]:
        """The rows and frequencies of one case's words in all a predicate's frames, and all its cases' frequency."""
        number = self.predicates.get(predicate)
        first, stop = self._arrays["predicate_starts"][number : number + 2].tolist() if number >= 0 else (0, 0)
        slots, edges = self.slots[first:stop], self._arrays["slot_starts"][first : stop + 1]
        is_of_case = (slots["case"] == self.column.get(case, -1)).repeat(edges[1:] - edges[:-1])
        places = is_of_case.nonzero()[0] + edges.item(0)
        frequencies = self._arrays["word_frequencies"].take(places).astype(np.float32)
        return self._example_rows.take(places), frequencies, float(np.add.reduce(slots["frequency"]))

    def unpack(self, predicate: str) -> list[Frame]:
        """The frames with their commonest words, to show."""
        frames: dict[int, Frame] = {}
        for index in self.slots_of(self.predicates.numbers([predicate]))[0].tolist():
            number, column, is_closest, is_obligatory, partner, _ = self.slots[index].item()
            frame, case = frames.setdefault(number, Frame("")), self.cases[column]
            words = slice(*self._arrays["slot_starts"][index : index + 2])
            spellings = map(self.words.string, self._arrays["word_ids"][words].tolist())
            frame.cases[case] = dict(zip(spellings, self._arrays["word_frequencies"][words].tolist(), strict=True))
            if is_closest:
                frame.closest = case
            if is_obligatory:
                frame.obligatory.add(case)
            if partner > column:
                frame.interchangeable.append((case, self.cases[partner]))
        return list(frames.values())


def pack(grown: Mapping[str, Sequence[Frame]], cases: Sequence[str], thesaurus: Thesaurus) -> dict[str, Array]:
    """The arrays that `FrameDictionary` reads. Cases not in `cases` are left out, and so are frames built on one."""
    kept = {key: [frame for frame in frames if frame.closest in cases] for key, frames in grown.items()}
    grown = {key: frames for key, frames in kept.items() if frames}
    predicates = StringIndex.build(grown)
    slots, examples, predicate_starts = [], [], [0]
    for predicate in predicates.strings():
        for number, frame in enumerate(grown[predicate]):
            pairs = [pair for pair in frame.interchangeable if set(pair) <= set(cases)]
            partners = dict(pairs) | {other: one for one, other in pairs}
            for column, case in enumerate(cases):
                if case in frame.cases:
                    partner = partners.get(case, case)
                    is_closest, is_obligatory = case == frame.closest, case in frame.obligatory
                    slots.append(
                        (number, column, is_closest, is_obligatory, cases.index(partner), frame.frequency(case))
                    )
                    words_kept = 2 * _WORDS_KEPT if is_closest else _WORDS_KEPT
                    examples.append(commonest(frame.cases[partner] | frame.cases[case], words_kept))
        predicate_starts.append(len(slots))
    words = StringIndex.build(word for some in examples for word in some)
    return {
        "predicates": predicates.array,
        "predicate_starts": np.array(predicate_starts, np.uint32),
        "slots": np.array(slots, _SLOT),
        "slot_starts": np.array([0, *accumulate(map(len, examples))], np.uint32),
        "words": words.array,
        "word_rows": np.array([thesaurus.row(word) for word in words.strings()], np.int32),
        "word_ids": np.array([words[word] for some in examples for word in some], np.uint32),
        "word_frequencies": np.array([min(count, 6e4) for some in examples for count in some.values()], np.float16),
    }


def load_dictionary(folder: Path | None, vectors_folder: Path | None) -> FrameDictionary:
    """The dictionary in `folder`, or the shipped one. Stages that name the same folders share one copy."""
    stored, vectors = FORMAT.open(folder), load_vectors(vectors_folder)
    vectors.check_trained_with(stored)
    return _shared(stored, thesaurus_of(vectors))


_shared = lru_cache(maxsize=2)(FrameDictionary)
