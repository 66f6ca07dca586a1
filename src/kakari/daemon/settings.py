"""Settings: a flag beats the environment, which beats the config file."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kakari.protocol.cores import usable_cores
from kakari.protocol.errors import SetupError, unknown_name
from kakari.text.tables import read_toml

if TYPE_CHECKING:
    from kakari.plugins.pipeline import Pipeline

LOG_LEVELS = ("debug", "info", "warning", "error")


@dataclass(frozen=True)
class Settings:
    bind: str | None = None
    workers: int = field(default_factory=usable_cores)
    deadline: float = 30
    queue: int = 1024
    log_level: str = "info"
    insecure: bool = False
    secret_key: Path | None = None
    client_keys: Path | None = None
    disable: list[str] = field(default_factory=list)
    stages: dict[str, dict[str, Any]] = field(default_factory=dict)
    folder: Path = field(default_factory=Path)  # where the stages' relative paths start

    def pipeline(self, warn: Callable[[object], None]) -> "Pipeline":
        from kakari.plugins.discovery import discover
        from kakari.plugins.pipeline import Pipeline
        from kakari.plugins.registry import Registry

        return Pipeline(Registry(discover(warn), self.disable), self.stages, self.folder, warn)


@dataclass(frozen=True)
class _Kind:
    description: str
    accepts: Callable[[Any], bool]
    from_text: Callable[[str], object] = str


_BOOLEANS = {"1": True, "true": True, "0": False, "false": False}
_COUNT = _Kind("a whole number, 1 or more", lambda value: type(value) is int and value > 0, int)
_PATH = _Kind("a path", lambda value: isinstance(value, str))
_KINDS = {
    "bind": _Kind("an ipc:// or tcp:// endpoint", lambda value: str(value).startswith(("ipc://", "tcp://"))),
    "workers": _COUNT,
    "deadline": _Kind("a number of seconds", lambda value: type(value) in (int, float) and 0 < value < 1e9, float),
    "queue": _COUNT,
    "log_level": _Kind(f"one of {', '.join(LOG_LEVELS)}", lambda value: value in LOG_LEVELS, str.lower),
    "insecure": _Kind("true or false", lambda value: type(value) is bool, lambda text: _BOOLEANS.get(text, text)),
    "secret_key": _PATH,
    "client_keys": _PATH,
    "disable": _Kind(
        "a list of stage names",
        lambda value: isinstance(value, list) and all(isinstance(name, str) for name in value),
        lambda text: [name.strip() for name in text.split(",")],
    ),
    "stages": _Kind(
        "tables such as [stages.NAME]",
        lambda value: isinstance(value, dict) and all(isinstance(table, dict) for table in value.values()),
    ),
}


def load_settings(
    config: Path | None = None, flags: Mapping[str, object] | None = None, here: Path | None = None
) -> Settings:
    """A flag of None was not given. Relative paths in flags and variables start from `here`, the working folder."""
    config = config or _usual_config()
    if config and here:
        config = here / config
    here = here or working_folder()
    folder = (here / config).parent if config else here
    given = [(key, value, f"{config}: `{key}`", folder) for key, value in (read_toml(config) if config else {}).items()]
    for key, kind in _KINDS.items():
        if text := os.environ.get(variable := f"KAKARI_{key.upper()}"):
            try:
                given.append((key, kind.from_text(text), variable, here))
            except ValueError:
                given.append((key, text, variable, here))
    given += [(key, value, f"--{key.replace('_', '-')}", here) for key, value in (flags or {}).items()]

    values: dict[str, Any] = {"folder": folder}
    for key, value, origin, start in given:
        if key not in _KINDS:
            raise SetupError(f"{config}: {unknown_name('setting', key, list(_KINDS))}")
        if value is None:
            continue
        if not _KINDS[key].accepts(value):
            raise SetupError(f"{origin} must be {_KINDS[key].description}, not {value!r}")
        values[key] = start / _expanded(value, origin) if _KINDS[key] is _PATH else value
    return Settings(**values)


def working_folder() -> Path:
    try:
        return Path.cwd()
    except OSError:
        return Path()  # it has been removed, which matters only to a relative path


def _expanded(path: str, origin: str) -> Path:
    try:
        return Path(path).expanduser()
    except RuntimeError as error:
        raise SetupError(f"{origin}: {path} starts from a home folder that does not exist") from error


def _usual_config() -> Path | None:
    if named := os.environ.get("KAKARI_CONFIG"):
        return Path(named)
    try:
        usual = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "kakari", "config.toml")
        return usual if usual.exists() else None
    except (RuntimeError, OSError):
        return None  # a service's user may have no home, or one that it cannot enter
