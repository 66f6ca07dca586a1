"""Word vectors: many words to a row, and the cosine between rows."""

import unicodedata
from functools import lru_cache
from pathlib import Path

import numpy as np

from kakari.models.core.arrays import Array, unit_rows
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat, StoredModel
from kakari.protocol.errors import SetupError

FORMAT = ModelFormat("vectors", 1)
NO_ROW = 0  # all zeros: a word without a vector is like nothing


def lookup_key(word: str) -> str:
    return unicodedata.normalize("NFKC", word).lower()


class WordVectors:
    def __init__(self, stored: StoredModel) -> None:
        self.fingerprint = stored.fingerprint
        self.matrix: Array = unit_rows(stored.arrays["vectors"].astype(np.float32))
        self.row = lru_cache(maxsize=1 << 15)(self._row)
        self._words = StringIndex(stored.arrays["words"])
        self._rows = stored.arrays["rows"].data  # a memoryview gives plain ints, and sooner

    def _row(self, word: str) -> int:
        number = self._words.get(lookup_key(word))
        if number >= 0:
            return self._rows[number]
        return self._row(word[:-2]) if len(word) > 2 and word.endswith("する") else NO_ROW

    def similarity(self, one: str, other: str) -> float:
        return float(self.matrix[self.row(one)] @ self.matrix[self.row(other)])

    def cosines(self, rows: Array, others: Array, lengths: Array) -> Array:
        """Each of `rows` against its own run of `others`."""
        cosines, start, others = np.empty(len(others), np.float32), 0, others.astype(np.intp)
        gathered = np.empty((lengths.max(initial=0), self.matrix.shape[1]), np.float32)
        # Run by run, what is gathered stays in the processor's cache. Without "clip", `take` would copy it twice.
        for vector, stop in zip(self.matrix.take(rows, 0), lengths.cumsum().tolist(), strict=True):
            self.matrix.take(others[start:stop], 0, gathered[: stop - start], "clip").dot(vector, cosines[start:stop])
            start = stop
        return cosines

    def check_trained_with(self, model: StoredModel) -> None:
        """A model that reads coordinates, or keeps row numbers, means nothing with other vectors."""
        if model.config["vectors"] != self.fingerprint:
            raise SetupError(
                f"{model.folder}: trained with other word vectors ({model.config['vectors']}, not "
                f"{self.fingerprint}); name those in the `vectors` setting"
            )


def load_vectors(folder: Path | None = None) -> WordVectors:
    """Stages that name the same folder share one copy."""
    return _shared(FORMAT.open(folder))


_shared = lru_cache(maxsize=2)(WordVectors)
