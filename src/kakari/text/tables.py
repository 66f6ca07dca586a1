"""Settings and other small files that people write by hand."""

import tomllib
from pathlib import Path
from typing import Any

from kakari.protocol.errors import InputError
from kakari.text.files import read_lines


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads("\n".join(read_lines(path)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}") from error
