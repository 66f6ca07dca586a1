"""The model folder: `.npy` arrays, memory-mapped, and a manifest that vouches for them."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, BinaryIO
from weakref import WeakValueDictionary

import numpy as np

from kakari.models.core.arrays import Array
from kakari.protocol.errors import InputError, SetupError

SHIPPED = Path(__file__).parent.parent / "shipped"
MANIFEST = "manifest.json"


@dataclass(frozen=True)
class Provenance:
    """How a model was made: enough to make it again, and to know its terms."""

    command: str = ""
    seed: int | None = None
    data: list[dict[str, str]] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class StoredModel:
    folder: Path
    config: dict[str, Any]
    arrays: dict[str, Array]
    fingerprint: str


_OPEN: WeakValueDictionary[tuple[Path, str], StoredModel] = WeakValueDictionary()


@dataclass(frozen=True)
class ModelFormat:
    """One kind of model, and the newest version of its layout."""

    kind: str
    version: int

    def open(self, folder: Path | None = None) -> StoredModel:
        """Check and map the model in `folder`, or the shipped one. Until it changes, all who ask share it."""
        folder = folder or SHIPPED / self.kind
        manifest = self._read_manifest(folder / MANIFEST)
        key = folder.resolve(), manifest["fingerprint"]
        stored = _OPEN.get(key)
        if stored is None:
            arrays = {name: _map_array(folder / f"{name}.npy", sha) for name, sha in manifest["checksums"].items()}
            stored = _OPEN[key] = StoredModel(folder, manifest["config"], arrays, manifest["fingerprint"])
        return stored

    def save(self, folder: Path, arrays: Mapping[str, Array], config: dict[str, Any], provenance: Provenance) -> None:
        self.check_destination(folder)
        checksums = {}
        for name, array in arrays.items():
            with replacing(folder / f"{name}.npy") as file:
                np.save(file, np.ascontiguousarray(array), allow_pickle=False)
            checksums[name] = checksum(folder / f"{name}.npy")
        manifest = {"kind": self.kind, "format": self.version, **asdict(provenance)}
        manifest |= {"config": config, "checksums": checksums, "fingerprint": _fingerprint(config, checksums)}
        with replacing(folder / MANIFEST) as file:
            file.write(json.dumps(manifest, ensure_ascii=False, indent=1).encode() + b"\n")

    def check_destination(self, folder: Path) -> None:
        """Make `folder`, or say why this model cannot go there. Trainers ask before they start."""
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: cannot hold a model: {error.strerror}") from error
        if (folder / MANIFEST).exists():
            try:
                self._read_manifest(folder / MANIFEST)
            except SetupError as error:
                raise InputError(f"not overwriting {error}") from error

    def _read_manifest(self, path: Path) -> dict[str, Any]:
        try:
            manifest: dict[str, Any] = json.loads(path.read_bytes())
            if manifest["kind"] != self.kind:
                raise SetupError(f"{path}: a {manifest['kind']} model, where a {self.kind} model is needed")
            if manifest["format"] > self.version:
                raise SetupError(
                    f"{path}: format {manifest['format']} is newer than this kakari reads ({self.version}); "
                    "upgrade kakari"
                )
            if manifest["fingerprint"] != _fingerprint(manifest["config"], manifest["checksums"]):
                raise ValueError("its fingerprint does not match")
        except OSError as error:
            raise SetupError(f"{path}: {error.strerror}; is this a model folder?") from error
        except (ValueError, KeyError, TypeError) as error:
            raise SetupError(f"{path}: damaged manifest ({error})") from error
        return manifest


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Write a file whole or not at all. A process that has the old one mapped keeps it."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        with partial.open("wb") as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _fingerprint(config: dict[str, Any], checksums: dict[str, str]) -> str:
    return hashlib.sha256(json.dumps([config, checksums], sort_keys=True).encode()).hexdigest()[:16]


def _map_array(path: Path, wanted: str) -> Array:
    try:
        if checksum(path) != wanted:
            raise SetupError(f"{path}: damaged (its checksum is not the manifest's); copy or train the model again")
        return np.asarray(np.load(path, mmap_mode="r"))  # a plain view indexes faster than a memmap
    except OSError as error:
        raise SetupError(f"{path}: {error.strerror}") from error
