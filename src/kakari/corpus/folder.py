"""The folder of a job's shards, and its records of what they were made from."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from kakari.corpus.progress import note
from kakari.models.core.store import replacing
from kakari.protocol.errors import InputError

_JOB_FILE = ".job"
_VERSIONS_FILE = ".versions"


class JobFolder:
    def __init__(self, path: Path, record: IO[str]) -> None:
        self._path, self._record = path, record

    def dedicate(self, identity: str, versions: Mapping[str, str]) -> None:
        """Refuse shards that were made in another way, and record this way."""
        self._record.seek(0)
        is_same_job = self._record.read() == identity
        if any(self._path.glob("[0-9]*-[0-9]*")):
            if not is_same_job:
                raise self._refusal("")
            self._compare(versions)
        elif not is_same_job:
            self._record.truncate(0)
            self._record.write(identity)
            self._record.flush()
        if versions:
            with replacing(self._path / _VERSIONS_FILE) as file:
                file.write(json.dumps(versions, indent=1).encode())

    def _compare(self, versions: Mapping[str, str]) -> None:
        try:
            recorded = dict(json.loads((self._path / _VERSIONS_FILE).read_bytes()))
        except FileNotFoundError:
            if versions:
                note(f"{self._path}: resuming, but the run that began here did not record its models and dictionaries")
            return
        except (ValueError, TypeError) as error:
            raise InputError(f"{self._path / _VERSIONS_FILE}: damaged; choose another folder") from error
        if changed := sorted(name for name in {*recorded, *versions} if recorded.get(name) != versions.get(name)):
            raise self._refusal(f" (changed: {', '.join(changed)})")

    def _refusal(self, detail: str) -> InputError:
        holds = f"{self._path} holds the shards of other files, options or models"
        return InputError(f"{holds}{detail}; choose another folder")


@contextmanager
def claiming(path: Path) -> Iterator[JobFolder]:
    path.mkdir(parents=True, exist_ok=True)
    with (path / _JOB_FILE).open("a+", encoding="utf-8") as record:
        try:
            import fcntl

            fcntl.flock(record, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except ImportError:
            pass  # on Windows two runs are not kept apart
        except BlockingIOError as error:
            raise InputError(f"{path}: another run is writing here") from error
        yield JobFolder(path, record)
