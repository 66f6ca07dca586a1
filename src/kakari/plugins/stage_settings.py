"""A stage's table in the config file."""

from pathlib import Path
from typing import Any

from kakari.protocol.errors import SetupError, unknown_name


class StageSettings(dict[str, Any]):
    """To a plugin it is a plain dict. The methods are for the built-in stages."""

    def __init__(self, table: dict[str, Any], folder: Path) -> None:
        super().__init__(table)
        self._folder = folder
        self.models: dict[str, str] = {}  # fingerprints of what the stage loaded, for `kakari status`

    def allow(self, *keys: str) -> None:
        for key in self.keys() - keys:
            raise SetupError(unknown_name("setting", key, list(keys)))

    def path(self, key: str) -> Path | None:
        """A relative path starts from the config file, wherever the daemon was started."""
        return self._resolve(key, self[key]) if key in self else None

    def paths(self, key: str) -> list[Path]:
        values = self.get(key, [])
        return [self._resolve(key, value) for value in (values if isinstance(values, list) else [values])]

    def _resolve(self, key: str, value: object) -> Path:
        if not isinstance(value, str):
            raise SetupError(f"setting {key!r} must be a path, not {value!r}")
        return self._folder / Path(value).expanduser()
