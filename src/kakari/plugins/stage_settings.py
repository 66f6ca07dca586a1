"""A stage's table in the config file."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from kakari.protocol.errors import SetupError, unknown_name


class StageSettings(dict[str, Any]):
    """To a plugin it is a plain dict. The methods are for the built-in stages."""

    def __init__(self, table: dict[str, Any], folder: Path, warn: Callable[[object], None]) -> None:
        super().__init__(table)
        self._folder = folder
        self.warn = warn  # for a fault that leaves the stage able to run
        self.models: dict[str, str] = {}  # fingerprints of what the stage loaded, for `kakari status`
        self.resolved: dict[str, list[Path]] = {}  # the settings that were read as paths
        self.words: list[str] = []  # the user's own, inside which no sentence ends

    def allow(self, *keys: str) -> None:
        for key in self.keys() - keys:
            raise SetupError(unknown_name("setting", key, list(keys)))

    def choice(self, key: str, *choices: str) -> str:
        """The first choice is the default."""
        value = str(self.get(key, choices[0]))
        if value not in choices:
            raise SetupError(unknown_name(key, value, list(choices)))
        return value

    def flag(self, key: str) -> bool:
        """Off unless it is set."""
        value = self.get(key, False)
        if not isinstance(value, bool):
            raise SetupError(f"setting {key!r} must be true or false, not {value!r}")
        return value

    def fraction(self, key: str, default: float) -> float:
        value = self.get(key, default)
        if type(value) not in (int, float) or not 0 <= value <= 1:
            raise SetupError(f"setting {key!r} must be a number from 0 to 1, not {value!r}")
        return float(value)

    def path(self, key: str) -> Path | None:
        """A relative path starts from the config file, wherever the daemon was started."""
        return self._remember(key, [self[key]])[0] if key in self else None

    def paths(self, key: str) -> list[Path]:
        values = self.get(key, [])
        return self._remember(key, values if isinstance(values, list) else [values]) if key in self else []

    def _remember(self, key: str, values: list[object]) -> list[Path]:
        self.resolved[key] = [self.resolve(key, value) for value in values]
        return self.resolved[key]

    def resolve(self, key: str, value: object) -> Path:
        if not isinstance(value, str):
            raise SetupError(f"setting {key!r} must be a path, not {value!r}")
        return self._folder / Path(value).expanduser()
