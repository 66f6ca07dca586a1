"""The stages of a corpus job, the same in every worker and in every run that resumes it."""

import json
import os
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib.metadata import version
from pathlib import Path

from kakari import __version__
from kakari.clients.local import LocalBackend
from kakari.corpus.executors import Workers
from kakari.corpus.sharing import SharedFile
from kakari.daemon.settings import Settings
from kakari.models.core.store import checksum
from kakari.plugins.pipeline import Pipeline
from kakari.protocol.errors import SetupError

_loaded: dict[str, LocalBackend] = {}  # the latest run's alone: a cluster's worker outlives many
_loading = threading.Lock()


@dataclass(frozen=True)
class Setup:
    """All that a worker needs to load the very stages that the command did."""

    settings: Settings
    stages: Sequence[str] | None
    files: dict[tuple[str, str], SharedFile | list[SharedFile]]  # by stage and setting
    installed: dict[str, str]

    @classmethod
    def of(cls, settings: Settings, stages: Sequence[str] | None, pipeline: Pipeline, workers: Workers) -> "Setup":
        """`pipeline` has loaded those stages with those settings."""
        files: dict[tuple[str, str], SharedFile | list[SharedFile]] = {}
        for (stage, key), paths in pipeline.paths.items():
            shared = [workers.share(path) for path in paths]
            files[stage, key] = shared if isinstance(settings.stages[stage][key], list) else shared[0]
        return cls(settings, stages, files, _installed(pipeline, stages))

    def versions(self) -> dict[str, str]:
        """Of the code, models and dictionaries that the results depend on."""
        versions = dict(self.installed)
        for stage, table in self.settings.stages.items():
            for key, value in table.items():
                if shared := self.files.get((stage, key)):
                    each = shared if isinstance(shared, list) else [shared]
                    versions[f"{key} of {stage}"] = " ".join(file.checksum for file in each)
                elif f"stage {stage}" in versions and isinstance(value, str) and os.path.isfile(value):  # noqa: PTH113
                    versions[f"{key} of {stage}"] = checksum(Path(value))  # a plugin opens its files itself
        return versions

    def backend(self) -> LocalBackend:
        key = json.dumps([self.settings, self.stages, list(self.files.values()), self.installed], default=str)
        with _loading:
            if key not in _loaded:
                _loaded.clear()
                _loaded[key] = self._load()
            return _loaded[key]

    def _load(self) -> LocalBackend:
        tables = {stage: dict(table) for stage, table in self.settings.stages.items()}
        for (stage, key), file in self.files.items():
            tables[stage][key] = [str(each.path()) for each in file] if isinstance(file, list) else str(file.path())
        backend = LocalBackend(replace(self.settings, stages=tables), lambda _: None)  # the command has warned
        backend.pipeline.load(backend.pipeline.registry.plan(self.stages))
        if others := self.installed.items() ^ _installed(backend.pipeline, self.stages).items():
            names = ", ".join(sorted({name for name, _ in others}))
            raise SetupError(f"a worker differs from this machine in: {names}; install the same on both")
        return backend


def _installed(pipeline: Pipeline, stages: Sequence[str] | None) -> dict[str, str]:
    plugins = [offer for offer in pipeline.registry.plan(stages) if not offer.is_built_in]
    return {
        "kakari": __version__,
        **{f"stage {offer.stage.name}": f"{offer.package} {version(offer.package)}" for offer in plugins},
        **{f"{kind} model": fingerprint for kind, fingerprint in pipeline.models.items()},
    }
