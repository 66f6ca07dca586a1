"""Parse raw text once, and keep what the trainers count: predicate-argument structures and pairs of words."""

import tempfile
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fnmatch import fnmatch
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import msgpack
import numpy as np

from kakari.corpus.executors import Workers
from kakari.corpus.shards import Shard, ShardJob, ShardResult, run_shards
from kakari.models.core.arrays import Array
from kakari.models.grammar.phrases import word_hash
from kakari.models.parsed import BasicAnalysis
from kakari.text.splitting import split_text
from kakari.training.structures import reliable_structures

_BATCH_SENTENCES = 128
_LONGEST_SENTENCE = 200  # longer ones are mostly lists and tables, which parse badly


class RawText(NamedTuple):
    files: Sequence[Path]
    weights: Sequence[tuple[str, float]]  # by file-name pattern; the first that matches counts
    parser: Path | None
    vectors: Path | None
    work: Path | None  # where the parses are kept, to resume or to serve another trainer


class Observations(NamedTuple):
    """Of one shard."""

    weight: float
    structures: dict[str, int]  # see `structures.py`
    adjacent: Array  # pairs of `word_hash`
    dependent: Array


def observe(raw: RawText, workers: Workers) -> Iterator[Observations]:
    job = ShardJob(
        partial(_observe_shard, raw.parser, raw.vectors), ".seen", _analysis(raw.parser, raw.vectors).fingerprints
    )
    with _work_folder(raw.work) as folder:
        for file, output in run_shards(job, raw.files, folder, workers):
            weight = next((weight for pattern, weight in raw.weights if fnmatch(file.name, pattern)), 1.0)
            structures, *pairs = msgpack.unpackb(zlib.decompress(output.read_bytes()))
            yield Observations(weight, structures, *(np.frombuffer(data, "<u4").reshape(-1, 2) for data in pairs))


def count_structures(raw: RawText, workers: Workers) -> dict[str, float]:
    counts: dict[str, float] = {}
    for observations in observe(raw, workers):
        for structure, count in observations.structures.items():
            # Boilerplate repeats within a source, so repeats in one shard count for less.
            counts[structure] = counts.get(structure, 0) + observations.weight * count**0.7
    return counts


@contextmanager
def _work_folder(folder: Path | None) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as temporary:
        yield folder or Path(temporary)


_analysis = cache(BasicAnalysis)


def _observe_shard(parser: Path | None, vectors: Path | None, shard: Shard) -> ShardResult:
    analysis = _analysis(parser, vectors)
    texts = {sentence["text"]: None for line in shard.passages for sentence in split_text(line.text, "auto")}
    by_length = sorted((text for text in texts if len(text) <= _LONGEST_SENTENCE), key=len)
    structures: Counter[str] = Counter()
    adjacent: list[tuple[int, int]] = []
    dependent: list[tuple[int, int]] = []
    for start in range(0, len(by_length), _BATCH_SENTENCES):
        for parsed in analysis.parse(by_length[start : start + _BATCH_SENTENCES]):
            structures.update(reliable_structures(parsed, analysis.links(parsed)))
            words = [word_hash(phrase.word) for phrase in parsed.phrases]
            adjacent += pairwise(words)
            arcs = zip(words, parsed.bunsetsu[:-1], strict=False)
            dependent += [(word, words[unit["head"]]) for word, unit in arcs if unit["relation"] == "dependency"]
    packed = msgpack.packb([structures, *(np.array(pairs, "<u4").tobytes() for pairs in (adjacent, dependent))])
    return ShardResult(zlib.compress(packed, 1))
