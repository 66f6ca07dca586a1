"""Slow results, kept sentence by sentence: the encoder's states and the teachers' labels."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from kakari.corpus.progress import progress
from kakari.models.core.arrays import Array
from kakari.models.parser.subwords import Encode, EncoderSpec, Subwords, token_states
from kakari.protocol.errors import InputError

_ENCODING_BATCH = 1024
_PATIENCE = 600  # seconds to wait for another trainer that is writing


class Cache:
    """Several trainers may share one at the same time, and an interrupted one loses only its last batch."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        self._encoders: dict[EncoderSpec, CachedEncoder] = {}
        database.execute("pragma journal_mode = wal")
        database.execute(
            "create table if not exists results (maker text, text text, value blob, primary key (maker, text))"
        )

    def get(self, maker: str, texts: Sequence[str], make: Callable[[list[str]], Iterable[bytes]]) -> list[bytes]:
        """`maker` names all that a result depends on, but the text. `make` is given the texts that have none yet."""
        query = "select text, value from results where maker = ? and text = ?"
        found = dict(row for text in texts for row in self._database.execute(query, (maker, text)))
        if missing := [text for text in dict.fromkeys(texts) if text not in found]:
            found |= zip(missing, make(missing), strict=True)
            with self._database:
                rows = [(maker, text, found[text]) for text in missing]
                self._database.executemany("insert or replace into results values (?, ?, ?)", rows)
        return [found[text] for text in texts]

    def encoder(self, spec: EncoderSpec) -> "CachedEncoder":
        if spec not in self._encoders:
            self._encoders[spec] = CachedEncoder(spec, self)
        return self._encoders[spec]


@contextmanager
def open_cache(path: Path | None) -> Iterator[Cache]:
    """Without a path, it lasts for this run."""
    with TemporaryDirectory() as temporary:
        path = path or Path(temporary, "cache")
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with closing(sqlite3.connect(path, _PATIENCE)) as database:
                yield Cache(database)
        except sqlite3.Error as error:
            raise InputError(f"{path}: cannot serve as a cache: {error}") from error


class CachedEncoder:
    """An encoder that reads each text once, in half precision where the processor has that."""

    def __init__(self, spec: EncoderSpec, cache: Cache) -> None:
        from kakari.models.parser.encoder import Encoder
        from kakari.training.networks.layers import fastest_dtype

        self._encoder, self._cache = Encoder(spec, fastest_dtype()), cache
        self._maker = " ".join([spec.name, *map(str, spec.layers)])
        self._record = np.dtype([("span", "<i2", 2), ("state", "<f2", self._encoder.width)])

    def __call__(self, texts: Sequence[str]) -> list[Subwords]:
        found = (np.frombuffer(value, self._record) for value in self._cache.get(self._maker, texts, self._encode))
        return [Subwords(records["span"], records["state"]) for records in found]

    def _encode(self, texts: list[str]) -> Iterator[bytes]:
        for subwords in self._encoder(texts):
            records = np.empty(len(subwords.spans), self._record)
            records["span"], records["state"] = subwords
            yield records.tobytes()


def encode_all(encode: Encode, sentences: Sequence[tuple[str, Array]]) -> Array:
    """Fill the cache in large batches, and return a sample of the states. Each text comes with its tokens' spans."""
    for start in progress(range(0, len(sentences), _ENCODING_BATCH), "encoding"):
        encode([text for text, _ in sentences[start : start + _ENCODING_BATCH]])
    return token_states(encode, *zip(*sentences[:: len(sentences) // _ENCODING_BATCH + 1], strict=True))
