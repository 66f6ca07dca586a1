"""Files that workers need, copied as a run starts: a later edit cannot reach them, and no path need be common."""

import hashlib
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from kakari.models.core.store import MANIFEST, checksum

received: dict[Path, Path] = {}  # on a cluster's worker: where it keeps each of the sender's copies


class SharedFile(NamedTuple):
    """A file or a model's folder, in a form that a task can carry."""

    copy: Path
    checksum: str

    def path(self) -> Path:
        """Where it is, for the process that asks."""
        return received.get(self.copy, self.copy)


def snapshot(path: Path, scratch: Path) -> SharedFile:
    copy = Path(tempfile.mkdtemp(dir=scratch), path.resolve().name if path.is_dir() else path.name)
    if path.is_dir():
        copy.mkdir()
        for file in _parts(path):
            shutil.copyfile(file, copy / file.name)
    else:
        shutil.copyfile(path, copy)
    checksums = " ".join(checksum(file) for file in _parts(copy))
    return SharedFile(copy, hashlib.sha256(checksums.encode()).hexdigest())


def contents(shared: SharedFile) -> dict[str, bytes]:
    """By paths that start with the copy's own name."""
    return {file.relative_to(shared.copy.parent).as_posix(): file.read_bytes() for file in _parts(shared.copy)}


def _parts(path: Path) -> list[Path]:
    if (path / MANIFEST).exists():
        return [path / MANIFEST, *sorted(path.glob("*.npy"))]  # whatever else lies there is not the model
    return sorted(filter(Path.is_file, path.iterdir())) if path.is_dir() else [path]
