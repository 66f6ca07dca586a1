"""Word vectors: many words to a row, and the cosine between rows."""

import unicodedata
from functools import lru_cache
from pathlib import Path

import numpy as np

from kakari.models.core.arrays import Array, unit_rows
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat, StoredModel
from kakari.models.grammar.verbs import SURU
from kakari.protocol.errors import SetupError

FORMAT = ModelFormat("vectors", 1)
NO_ROW = 0  # all zeros: a word without a vector is like nothing


def lookup_key(word: str) -> str:
    return unicodedata.normalize("NFKC", word).lower()


class WordVectors:
    def __init__(self, stored: StoredModel) -> None:
        self.fingerprint = stored.fingerprint
        self.matrix: Array = unit_rows(stored.arrays["vectors"].astype(np.float32))  # (rows, dimensions)
        self.row = lru_cache(maxsize=2**15)(self._row)
        self._words = StringIndex(stored.arrays["words"])
        self._rows = stored.arrays["rows"].data  # a memoryview gives plain ints, and sooner

    def _row(self, word: str) -> int:
        number = self._words.get(lookup_key(word))
        if number >= 0:
            return self._rows[number]
        noun = word.removesuffix(SURU)
        return self._row(noun) if noun and noun != word else NO_ROW

    def cosines(self, rows: Array, others: Array, lengths: Array) -> Array:
        """The cosine of each of `others` to the one of `rows` whose run it is in. The runs have these `lengths`."""
        others = others.astype(np.intp)
        cosines = np.empty(len(others), np.float32)
        buffer = np.empty((lengths.max(initial=0), self.matrix.shape[1]), np.float32)
        start = 0
        # Run by run, what is gathered stays in the processor's cache. Without "clip", `take` would copy it twice.
        for vector, stop in zip(self.matrix.take(rows, axis=0), lengths.cumsum().tolist(), strict=True):
            gathered = self.matrix.take(others[start:stop], 0, buffer[: stop - start], "clip")
            gathered.dot(vector, cosines[start:stop])
            start = stop
        return cosines

    def check_trained_with(self, model: StoredModel) -> None:
        """Refuse a model trained with other vectors: its coordinates and row numbers would mean nothing here."""
        if model.config["vectors"] != self.fingerprint:
            raise SetupError(
                f"{model.folder}: trained with other word vectors ({model.config['vectors']}, not "
                f"{self.fingerprint}); name those in the `vectors` setting"
            )


def load_vectors(folder: Path | None = None) -> WordVectors:
    """The vectors in `folder`, or the shipped ones. Stages that name the same folder share one copy."""
    return _shared(FORMAT.open(folder))


_shared = lru_cache(maxsize=2)(WordVectors)
