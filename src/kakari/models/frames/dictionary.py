"""All predicates' frames in flat arrays, and how well words fit them."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np

from kakari.models.arrays import Array, StringIndex
from kakari.models.frames.frame import Frame, commonest
from kakari.models.frames.thesaurus import Thesaurus
from kakari.models.store import ModelFormat, StoredModel
from kakari.models.vectors.model import NO_ROW, load_vectors

FORMAT = ModelFormat("frames", 1)
ABSENT = -0.25  # a word's likeness to a case that the frame does not have
_WORDS_KEPT = 14
_SLOT = np.dtype(
    [
        ("frame", "u1"),
        ("case", "u1"),
        ("is_closest", "?"),
        ("is_obligatory", "?"),
        ("partner", "u1"),
        ("frequency", "<f4"),
    ]
)


class Frames(NamedTuple):
    """One predicate's, commonest first. Tables are by frame and case."""

    slots: Array
    rows: Array  # the vectors of their words, slot after slot
    starts: Array  # each slot's first word
    frequencies: Array
    closest: Array
    prior: Array  # a slight preference for the commoner frame


class FrameDictionary:
    def __init__(self, stored: StoredModel, thesaurus: Thesaurus) -> None:
        arrays, config = stored.arrays, stored.config
        self.stored, self.thesaurus = stored, thesaurus
        self.predicates = StringIndex(arrays["predicates"])
        self.cases: list[str] = config["cases"]
        self.column = {case: index for index, case in enumerate(self.cases)}
        self.outer_nouns = frozenset(config["outer_nouns"])
        self.frames = lru_cache(maxsize=4096)(self._frames)
        self.example_rows = lru_cache(maxsize=1 << 14)(self._example_rows)
        self._arrays, self._words = arrays, StringIndex(arrays["words"])

    def likeness(self, frames: Frames, words: Iterable[str]) -> Array:
        """By word, frame and case: its similarity to the nearest example there."""
        similarities = self.thesaurus.matrix(words) @ self.thesaurus.vectors.matrix.take(frames.rows, axis=0).T
        table = np.full((len(similarities), *frames.frequencies.shape), ABSENT, np.float32)
        table[:, frames.slots["frame"], frames.slots["case"]] = np.maximum.reduceat(similarities, frames.starts, axis=1)
        return table

    def unpack(self, predicate: str) -> list[Frame]:
        """The frames with their commonest words, to show."""
        frames: dict[int, Frame] = {}
        for index in self._slot_range(predicate):
            number, column, is_closest, is_obligatory, partner, _ = self._arrays["slots"][index].item()
            frame, case, words = (
                frames.setdefault(number, Frame("")),
                self.cases[column],
                slice(*self._arrays["slot_starts"][index : index + 2]),
            )
            spellings = map(self._words.string, self._arrays["word_ids"][words].tolist())
            frame.cases[case] = dict(zip(spellings, self._arrays["word_frequencies"][words].tolist(), strict=True))
            frame.closest = case if is_closest else frame.closest
            frame.obligatory |= {case} if is_obligatory else set()
            frame.interchangeable += [(case, self.cases[partner])] if partner > column else []
        return list(frames.values())

    def _example_rows(self, predicate: str, case: str) -> Array:
        """The vectors' rows for the words seen in this case, in any frame; one row of zeros if there are none."""
        frames = self.frames(predicate)
        if frames is None:
            return np.array([NO_ROW])
        sizes = np.diff(frames.starts, append=len(frames.rows))
        rows = frames.rows[np.repeat(frames.slots["case"] == self.column.get(case), sizes)]
        return np.array(list(dict.fromkeys(rows.tolist())) or [NO_ROW], np.int32)

    def _slot_range(self, predicate: str) -> range:
        number = self.predicates.get(predicate)
        return range(*self._arrays["predicate_starts"][number : number + 2].tolist()) if number >= 0 else range(0)

    def _frames(self, predicate: str) -> Frames | None:
        if not (span := self._slot_range(predicate)):
            return None
        slots = self._arrays["slots"][span.start : span.stop]
        starts = self._arrays["slot_starts"][span.start : span.stop + 1].astype(int)
        rows = self._arrays["word_rows"][self._arrays["word_ids"][starts[0] : starts[-1]]]
        frequencies = np.zeros((int(slots["frame"][-1]) + 1, len(self.cases)), np.float32)
        frequencies[slots["frame"], slots["case"]] = slots["frequency"]
        closest = slots[slots["is_closest"]]
        return Frames(
            slots, rows, starts[:-1] - starts[0], frequencies, closest["case"], 0.03 * np.log(closest["frequency"])
        )


def pack(grown: Mapping[str, Sequence[Frame]], cases: Sequence[str], thesaurus: Thesaurus) -> dict[str, Array]:
    """Cases not in `cases` are left out, and so are frames built around one."""
    grown = {key: kept for key, frames in grown.items() if (kept := [f for f in frames if f.closest in cases])}
    predicates = StringIndex.build(grown)
    slots, examples, predicate_starts = [], [], [0]
    for predicate in predicates.strings():
        for number, frame in enumerate(grown[predicate]):
            pairs = [pair for pair in frame.interchangeable if set(pair) <= set(cases)]
            partners = dict(pairs) | {other: one for one, other in pairs}
            for column, case in enumerate(cases):
                if case in frame.cases:
                    partner = partners.get(case, case)
                    traits = (
                        case == frame.closest,
                        case in frame.obligatory,
                        cases.index(partner),
                        frame.frequency(case),
                    )
                    slots.append((number, column, *traits))
                    examples.append(commonest(frame.cases[partner] | frame.cases[case], _WORDS_KEPT * (1 + traits[0])))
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


@lru_cache(maxsize=2)
def load_dictionary(folder: Path | None, vectors_folder: Path | None) -> FrameDictionary:
    """Stages that name the same folders share one copy."""
    stored, vectors = FORMAT.open(folder), load_vectors(vectors_folder)
    vectors.check_trained_with(stored)
    return FrameDictionary(stored, Thesaurus(vectors))
