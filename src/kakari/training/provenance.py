"""What a model's manifest says of its training data."""

import json
from collections.abc import Iterable, Mapping
from fnmatch import fnmatch
from pathlib import Path

from kakari.models.core.store import MANIFEST, Provenance, StoredModel, checksum

UNRECORDED = Provenance()  # for a trainer whose caller has nothing to say


def describe_data(paths: Iterable[Path], licences: Mapping[str, object]) -> list[dict[str, str]]:
    """The name, terms and checksum of each path that is not itself a model. `licences` is by file-name pattern."""
    described = []
    for path in paths:
        if (path / MANIFEST).exists():
            continue
        terms = next((terms for pattern, terms in licences.items() if fnmatch(path.name, pattern)), "not stated")
        description = {"file": path.name, "licence": str(terms)}
        if path.is_file():
            description["sha256"] = checksum(path)
        described.append(description)
    return described


def building_on(base: StoredModel | None, provenance: Provenance) -> Provenance:
    """That of a model which holds another, and so comes under the terms of its data too."""
    if base is None:
        return provenance
    manifest = json.loads((base.folder / MANIFEST).read_bytes())
    inherited = [data for data in manifest["data"] if data not in provenance.data]
    return Provenance(f"{manifest['command']}; {provenance.command}", provenance.seed, [*provenance.data, *inherited])
