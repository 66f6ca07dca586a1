"""Parse raw text once, and keep what the trainers count: predicate-argument structures and pairs of words.

The trees are the parser's own. Coordination learns from these counts, and kept parses must outlive its retraining.
"""

import tempfile
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import msgpack
import numpy as np

from kakari.corpus.executors import Workers
from kakari.corpus.shards import Shard, ShardJob, ShardResult, run_shards
from kakari.models.core.arrays import Array
from kakari.models.grammar.phrases import word_hash
from kakari.text.splitting import split_text
from kakari.training.analysis import Analysis
from kakari.training.datasets.raw_text import Weight, weight_of
from kakari.training.structures import reliable_structures

_LONGEST_SENTENCE = 200  # longer ones are mostly lists and tables, which parse badly
_REPEAT_EXPONENT = 0.7  # boilerplate repeats within a source, so repeats in one shard count for less


class RawText(NamedTuple):
    """Files of running text, and where to parse them."""

    files: Sequence[Path]
    weights: Sequence[Weight] = ()  # the first that matches counts
    work: Path | None = None  # where the parses are kept, to resume or to serve another trainer
    workers: int | None = None  # processes; by default, one a core
    scheduler: str | None = None  # a Dask cluster's address, in place of this machine


class Observations(NamedTuple):
    """What one shard holds."""

    weight: float
    structures: dict[str, int]  # see `structures.py`
    adjacent: Array  # (pairs, 2): the `word_hash` of neighbouring bunsetsu
    dependent: Array  # (pairs, 2): the same, of a dependent and its head


def observe(raw: RawText, parser: Path | None, vectors: Path | None, workers: Workers) -> Iterator[Observations]:
    description = {"parser": Analysis(parser, vectors).parser_fingerprint}
    job = ShardJob(partial(_observe_shard, parser, vectors, description["parser"]), ".seen", description)
    with tempfile.TemporaryDirectory() as temporary:
        for file, output in run_shards(job, raw.files, raw.work or Path(temporary), workers):
            structures, *packed_pairs = msgpack.unpackb(zlib.decompress(output.read_bytes()))
            adjacent, dependent = (np.frombuffer(data, "<u4").reshape(-1, 2) for data in packed_pairs)
            yield Observations(weight_of(file, raw.weights), structures, adjacent, dependent)


def count_structures(shards: Iterable[Observations]) -> dict[str, float]:
    counts: dict[str, float] = {}
    for shard in shards:
        for structure, count in shard.structures.items():
            counts[structure] = counts.get(structure, 0) + shard.weight * count**_REPEAT_EXPONENT
    return counts


@lru_cache(maxsize=1)
def _analysis(parser: Path | None, vectors: Path | None, _fingerprint: str) -> Analysis:
    """One for a worker's shards. A cluster's worker outlives the job, and the folder may have been retrained since."""
    return Analysis(parser, vectors)


def _observe_shard(parser: Path | None, vectors: Path | None, fingerprint: str, shard: Shard) -> ShardResult:
    texts = {sentence["text"]: None for line in shard.passages for sentence in split_text(line.text, "auto")}
    by_length = sorted((text for text in texts if len(text) <= _LONGEST_SENTENCE), key=len)
    structures: Counter[str] = Counter()
    adjacent: list[tuple[int, int]] = []
    dependent: list[tuple[int, int]] = []
    for parsed in _analysis(parser, vectors, fingerprint).parse(by_length):
        structures.update(reliable_structures(parsed))
        words = [word_hash(phrase.word) for phrase in parsed.phrases]
        adjacent += pairwise(words)
        arcs = zip(words, parsed.bunsetsu[:-1], strict=False)
        dependent += [(word, words[unit["head"]]) for word, unit in arcs if unit["relation"] == "dependency"]
    packed = msgpack.packb([structures, *(np.array(pairs, "<u4").tobytes() for pairs in (adjacent, dependent))])
    return ShardResult(zlib.compress(packed, 1))
