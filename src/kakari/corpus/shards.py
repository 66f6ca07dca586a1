"""Cut files into shards and keep each one's result in a folder, so that a killed run can resume."""

import fcntl
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from kakari.corpus.executors import Workers
from kakari.corpus.progress import note, progress
from kakari.models.core.store import checksum, replacing
from kakari.protocol.errors import InputError
from kakari.text.files import OnBadLine, read_lines

SHARD_CHARACTERS = 500_000
_JOB_FILE = ".job"


class Shard(NamedTuple):
    file: str
    first_line: int
    lines: list[str]


class ShardResult(NamedTuple):
    data: bytes
    complaints: Sequence[str] = ()


def _report(error: InputError) -> None:
    """One bad byte should not end hours of work."""
    note(error.message)


class ShardJob(NamedTuple):
    function: Callable[[Shard], ShardResult]  # runs in another process, perhaps on another machine
    suffix: str
    description: object  # all else that the results depend on
    characters: int = SHARD_CHARACTERS
    encoding: str | None = None
    on_bad_line: OnBadLine = _report


def run_shards(job: ShardJob, files: Sequence[Path], folder: Path, workers: Workers) -> list[tuple[Path, Path]]:
    """Each input file with one of its results, in order. Only this process writes, so workers need no shared disk."""
    outputs: list[tuple[Path, Path]] = []

    def still_to_do() -> Iterator[tuple[Path, Shard]]:
        for index, file in enumerate(files):
            for number, shard in enumerate(_cut(file, job)):
                outputs.append((file, output := folder / f"{index:05}-{number:05}{job.suffix}"))
                if not output.exists():
                    yield output, shard

    identity = [job.suffix, job.description, job.characters, job.encoding, [[f.name, checksum(f)] for f in files]]
    with _claiming(folder, json.dumps(identity, default=str)):
        for output, (data, complaints) in progress(workers.map(job.function, still_to_do()), "shards"):
            with replacing(output) as file:
                file.write(data)
            for complaint in complaints:
                job.on_bad_line(InputError(complaint))
    return outputs


def _cut(file: Path, job: ShardJob) -> Iterator[Shard]:
    shard, size = Shard(str(file), 1, []), 0
    for number, line in enumerate(read_lines(file, job.encoding, job.on_bad_line), 1):
        shard.lines.append(line)
        if (size := size + len(line) + 1) >= job.characters:
            yield shard
            shard, size = Shard(str(file), number + 1, []), 0
    if shard.lines:
        yield shard


@contextmanager
def _claiming(folder: Path, identity: str) -> Iterator[None]:
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / _JOB_FILE).open("a+", encoding="utf-8") as record:
        try:
            fcntl.flock(record, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise InputError(f"{folder}: another run is writing here") from error
        record.seek(0)
        if record.read() != identity:
            if any(folder.glob("[0-9]*-[0-9]*")):
                raise InputError(f"{folder} holds the shards of other files, options or models; choose another folder")
            record.truncate(0)
            record.write(identity)
            record.flush()
        yield
