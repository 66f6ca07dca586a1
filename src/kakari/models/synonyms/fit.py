"""How well a noun fits a case of a predicate, by the nouns that its frames have there."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array, starts_of
from kakari.models.vectors.model import NO_ROW

_MOST_FILLERS = 128
_SHARPNESS = 8  # a filler at a cosine of 0.6 counts for a twenty-fifth of the noun itself
_LEAST_DENSITY = 2e-4
_NO_FILLERS = np.array([NO_ROW]), np.zeros(1, np.float32)


class FrameFit:
    def __init__(self, frames: FrameDictionary) -> None:
        self._frames = frames
        self._fillers = lru_cache(maxsize=2**13)(self._find_fillers)

    def __call__(self, triples: Sequence[tuple[str, str, str]]) -> tuple[Array, Array, Array]:
        """For each predicate, case and noun: whether the frames can tell, log P(case, noun | predicate) as a kernel
        density, and the noun's cosine to the nearest filler.
        """
        thesaurus = self._frames.thesaurus
        nouns = thesaurus.rows(noun for _, _, noun in triples)
        rows, shares = zip(*(self._fillers(predicate, case) for predicate, case, _ in triples), strict=True)
        counts = np.fromiter(map(len, rows), int)
        cosines, starts = thesaurus.vectors.cosines(nouns, np.concatenate(rows), counts), starts_of(counts)
        densities = np.add.reduceat(np.concatenate(shares) * np.exp(_SHARPNESS * (cosines - 1)), starts)
        is_known = (nouns != NO_ROW) & (self._frames.predicates.numbers(triple[0] for triple in triples) >= 0)
        return is_known, np.log(densities + _LEAST_DENSITY), np.maximum.reduceat(cosines, starts)

    def _find_fillers(self, predicate: str, case: str) -> tuple[Array, Array]:
        """The vectors' rows for the commonest, and their shares of all the predicate's arguments."""
        rows, frequencies, total = self._frames.examples_in(predicate, case)
        if not len(rows):
            return _NO_FILLERS
        order = rows.argsort(kind="stable")
        rows = rows[order]
        firsts = np.append(True, rows[1:] != rows[:-1]).nonzero()[0]
        rows, shares = rows[firsts], np.add.reduceat(frequencies[order], firsts) / total
        commonest = (-shares).argsort(kind="stable")[:_MOST_FILLERS]
        return rows[commonest], shares[commonest]
