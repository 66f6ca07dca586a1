"""A rare verb or adjective that the table lacks borrows from the most similar word there."""

from collections.abc import Iterator, Sequence

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.synonyms.opposites import Opposites
from kakari.models.synonyms.table import SynonymTable
from kakari.models.synonyms.vocabulary import Vocabulary
from kakari.models.synonyms.words import Word
from kakari.models.vectors.model import NO_ROW, WordVectors

_LEAST_SIMILARITY = 0.6
_BORROWED = 0.05  # what is left of a score that is borrowed
_LENDERS = 2


class Lenders:
    """The words of one kind in the vocabulary's first table."""

    def __init__(self, kind: str, table: SynonymTable, vocabulary: Vocabulary, vectors: WordVectors) -> None:
        self._vocabulary, self._vectors = vocabulary, vectors
        self._opposites = Opposites(table.stored.config["opposed_kanji"])
        # Many words share a vector. Those with the surest synonyms come first, to win ties.
        owners = table.owners()
        self._words = owners[vocabulary.kinds[owners] == kind]
        rows = np.fromiter(map(vectors.row, vocabulary.lemmas[self._words]), int)
        distinct, self._columns = np.unique(rows, return_inverse=True)
        self._matrix = vectors.matrix[distinct]  # (columns, dimensions)

    def lend(self, words: Sequence[Word]) -> Iterator[tuple[int, int, float]]:
        """Borrowed synonyms: the index of the word that each is for, its number in the vocabulary, and its score."""
        rows = np.array([self._vectors.row(word.lemma) for word in words])
        known = np.flatnonzero(rows != NO_ROW)
        similarities = self._vectors.matrix[rows[known]].dot(self._matrix.T)  # (known words, columns)
        for index, own in zip(known.tolist(), similarities, strict=True):
            nearest = self._nearest(own)
            if not nearest:
                continue
            # The nearest words themselves, and the synonyms of the very nearest.
            _, numbers, scores = self._vocabulary.synonyms(0, np.array(nearest[:1]))
            offers = [(number, 1.0) for number in nearest] + list(zip(numbers.tolist(), scores.tolist(), strict=True))
            lemma = words[index].lemma
            for number, score in offers:
                other = self._vocabulary.lemmas[number]
                if other != lemma and not self._opposites.holds(lemma, other):
                    yield index, number, _BORROWED * score

    def _nearest(self, similarities: Array) -> list[int]:
        close = np.flatnonzero((similarities >= _LEAST_SIMILARITY).take(self._columns))
        order = np.argsort(-similarities[self._columns[close]], kind="stable")
        nearest: list[int] = self._words[close[order[:_LENDERS]]].tolist()
        return nearest
