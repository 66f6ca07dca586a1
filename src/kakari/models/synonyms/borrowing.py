"""A rare verb or adjective that the table lacks borrows from its likest word there."""

from collections.abc import Iterator, Sequence

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.synonyms.opposites import Opposites
from kakari.models.synonyms.table import SynonymTable
from kakari.models.synonyms.vocabulary import Vocabulary
from kakari.models.synonyms.words import Word
from kakari.models.vectors.model import NO_ROW, WordVectors

_LEAST_LIKENESS, _BORROWED = 0.6, 0.05
_LENDERS = 2


class Lenders:
    """The words of one kind in the vocabulary's first table."""

    def __init__(self, kind: str, table: SynonymTable, vocabulary: Vocabulary, vectors: WordVectors) -> None:
        self._vocabulary, self._vectors = vocabulary, vectors
        self._opposites = Opposites(table.stored.config["opposed_kanji"])
        # Many words share a vector. Those with the surest synonyms come first, to win ties.
        self._words = (owners := table.owners())[vocabulary.kinds[owners] == kind]
        rows = np.fromiter(map(vectors.row, vocabulary.lemmas[self._words]), int)
        distinct, self._columns = np.unique(rows, return_inverse=True)
        self._matrix = vectors.matrix[distinct]

    def lend(self, words: Sequence[Word]) -> Iterator[tuple[int, int, float]]:
        """Whose synonym each is, its number in the vocabulary, and its score."""
        rows = np.array([self._vectors.row(word.lemma) for word in words])
        known = (rows != NO_ROW).nonzero()[0]
        for index, likeness in zip(known.tolist(), self._vectors.matrix[rows[known]].dot(self._matrix.T), strict=True):
            if not (likest := self._likest(likeness)):
                continue
            lemma = words[index].lemma
            _, numbers, scores = self._vocabulary.synonyms(0, np.array(likest[:1]))
            for number, score in zip([*likest, *numbers.tolist()], [1] * len(likest) + scores.tolist(), strict=True):
                if (other := self._vocabulary.lemmas[number]) != lemma and not self._opposites.holds(lemma, other):
                    yield index, number, _BORROWED * score

    def _likest(self, likeness: Array) -> list[int]:
        close = (likeness >= _LEAST_LIKENESS).take(self._columns).nonzero()[0]
        best = close[(-likeness[self._columns[close]]).argsort(kind="stable")[:_LENDERS]]
        likest: list[int] = self._words[best].tolist()
        return likest
