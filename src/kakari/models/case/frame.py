"""A case frame, and the similarity of frames (the paper's appendix)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from heapq import nlargest

import numpy as np

from kakari.models.core.arrays import Array, starts_of
from kakari.models.vectors.thesaurus import Thesaurus

SELECTION = 0.55  # the similarity at which an argument selects a frame; the paper's 0.70
Examples = dict[str, float]  # the words seen in one case, with their frequencies

_WORDS_COMPARED = 8


@dataclass
class Frame:
    """One usage of a predicate: the words that fill each of its cases."""

    closest: str  # the case just before the predicate
    cases: dict[str, Examples] = field(default_factory=dict)
    obligatory: set[str] = field(default_factory=set)
    interchangeable: list[tuple[str, str]] = field(default_factory=list)

    def add(self, words: Mapping[str, str], frequency: float) -> None:
        for case, word in words.items():
            examples = self.cases.setdefault(case, {})
            examples[word] = examples.get(word, 0) + frequency

    def absorb(self, other: "Frame") -> None:
        for case, examples in other.cases.items():
            for word, frequency in examples.items():
                self.add({case: word}, frequency)

    def frequency(self, case: str | None = None) -> float:
        return sum(self.cases.get(case or self.closest, {}).values())


def commonest(examples: Examples, count: int) -> Examples:
    return dict(nlargest(count, examples.items(), key=lambda item: item[1]))


def case_similarities(slots: Sequence[Examples], thesaurus: Thesaurus) -> Array:
    """CaseSim (equation 2) of every pair: each word's similarity to its nearest in the other, averaged."""
    slots = [commonest(examples, _WORDS_COMPARED) for examples in slots]
    vectors = thesaurus.matrix(word for examples in slots for word in examples)
    frequencies = np.array([frequency for examples in slots for frequency in examples.values()])
    starts = starts_of(np.array([len(examples) for examples in slots]))
    nearest = np.maximum.reduceat(vectors @ vectors.T, starts, axis=1)  # (words, slots)
    one_way = np.add.reduceat(frequencies[:, None] * nearest, starts)  # (slots, slots)
    sizes = np.add.reduceat(frequencies, starts)
    similarities: Array = (one_way + one_way.T) / (sizes[:, None] + sizes)
    return similarities


def frame_similarities(frames: Sequence[Frame], thesaurus: Thesaurus) -> Array:
    """Equation 5 for every pair: WeightedCaseSim (3) times Alignment (4)."""
    weighted, weights, aligned = np.zeros((3, len(frames), len(frames)))
    for case in sorted({case for frame in frames for case in frame.cases}):
        having = [index for index, frame in enumerate(frames) if case in frame.cases]
        sizes, pairs = np.array([frames[index].frequency(case) for index in having]), np.ix_(having, having)
        weight = np.sqrt(np.outer(sizes, sizes))
        weighted[pairs] += weight * case_similarities([frames[index].cases[case] for index in having], thesaurus)
        weights[pairs] += weight
        aligned[pairs] += sizes[:, None]
    share_aligned = aligned / aligned.diagonal()[:, None]
    similarities: Array = weighted / np.maximum(weights, 1e-9) * np.sqrt(share_aligned * share_aligned.T)
    return similarities
