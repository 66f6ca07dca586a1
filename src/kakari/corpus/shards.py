"""Cut files into shards and keep each one's result in a folder, so that a killed run can resume."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from kakari.corpus.executors import Workers
from kakari.corpus.folder import claiming
from kakari.corpus.progress import note, progress
from kakari.corpus.sources import Source, rereadable
from kakari.models.core.store import checksum, replacing
from kakari.protocol.errors import InputError
from kakari.text.documents import Input
from kakari.text.documents.passages import Passage
from kakari.text.files import OnBadLine

SHARD_CHARACTERS = 500_000


class Shard(NamedTuple):
    file: str
    passages: list[Passage]


class ShardResult(NamedTuple):
    data: bytes
    complaints: Sequence[str] = ()


def _report(error: InputError) -> None:
    """One bad byte should not end hours of work."""
    note(error.message)


def _each_line(lines: Iterator[str], name: str) -> Iterator[Passage]:
    return Input().passages(lines, name, _report)


class ShardJob(NamedTuple):
    function: Callable[[Shard], ShardResult]  # runs in another process, perhaps on another machine
    suffix: str
    description: object  # all else that the results depend on
    characters: int = SHARD_CHARACTERS
    encoding: str | None = None
    on_bad_line: OnBadLine = _report
    versions: Mapping[str, str] = {}  # of the models and dictionaries, by names that a user would know
    read: Callable[[Iterator[str], str], Iterator[Passage]] = _each_line  # given a file's lines and its name


def run_shards(job: ShardJob, files: Sequence[Path], folder: Path, workers: Workers) -> list[tuple[Path, Path]]:
    """Each input file with one of its results, in order. Only this process writes, so workers need no shared disk."""
    outputs: list[tuple[Path, Path]] = []

    def still_to_do(sources: list[Source]) -> Iterator[tuple[Path, Shard]]:
        for index, source in enumerate(sources):
            for number, shard in enumerate(_cut(source, job)):
                outputs.append((source.given, output := folder / f"{index:05}-{number:05}{job.suffix}"))
                if not output.exists():
                    yield output, shard

    with claiming(folder) as claimed, rereadable(files, folder / ".piped") as sources:
        inputs = [[source.given.name, checksum(source.path)] for source in sources]
        identity = [job.suffix, job.description, job.characters, job.encoding, inputs]
        claimed.dedicate(json.dumps(identity, default=str), job.versions)
        for output, (data, complaints) in progress(workers.map(job.function, still_to_do(sources)), "shards"):
            with replacing(output) as file:
                file.write(data)
            for complaint in complaints:
                job.on_bad_line(InputError(complaint))
    return outputs


def _cut(source: Source, job: ShardJob) -> Iterator[Shard]:
    shard, size = Shard(str(source.given), []), 0
    for passage in job.read(source.lines(job.encoding, job.on_bad_line), shard.file):
        shard.passages.append(passage)
        if (size := size + len(passage.text) + 1) >= job.characters:
            yield shard
            shard, size = Shard(shard.file, []), 0
    if shard.passages:
        yield shard
