"""Word vectors: many words to a row, and the cosine between rows."""

import unicodedata
from functools import lru_cache
from pathlib import Path

import numpy as np

from kakari.models.arrays import Array, StringIndex, unit_rows
from kakari.models.store import ModelFormat, StoredModel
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
        self._rows = stored.arrays["rows"]

    def _row(self, word: str) -> int:
        number = self._words.get(lookup_key(word))
        if number >= 0:
            return int(self._rows[number])
        return self._row(word[:-2]) if len(word) > 2 and word.endswith("する") else NO_ROW

    def similarity(self, one: str, other: str) -> float:
        return float(self.matrix[self.row(one)] @ self.matrix[self.row(other)])

    def check_trained_with(self, model: StoredModel) -> None:
        """A model that reads coordinates, or keeps row numbers, means nothing with other vectors."""
        if model.config["vectors"] != self.fingerprint:
            raise SetupError(
                f"{model.folder}: trained with other word vectors ({model.config['vectors']}, not "
                f"{self.fingerprint}); name those in the `vectors` setting"
            )


def load_vectors(folder: Path | None = None) -> WordVectors:
    """Stages that name the same folder share one copy."""
    return _load_once(folder and folder.resolve())


@lru_cache(maxsize=2)
def _load_once(folder: Path | None) -> WordVectors:
    return WordVectors(FORMAT.open(folder))
