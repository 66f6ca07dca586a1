"""Settings and other small files that people write by hand."""

import json
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from kakari.protocol.errors import InputError
from kakari.text.files import read_lines
from kakari.text.records import unquoted


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads("\n".join(read_lines(path)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}") from error


def read_json_records(path: Path) -> Iterator[tuple[str, object]]:
    """The values of a JSON array, or of JSON lines, each with its place."""
    lines = list(read_lines(path))
    is_array = next((line for line in lines if line.strip()), "").lstrip().startswith("[")
    for number, text in [(1, "\n".join(lines))] if is_array else enumerate(lines, 1):
        if not text.strip():
            continue
        try:
            value = json.loads(text)
        except json.JSONDecodeError as error:
            raise InputError(f"{path}:{number + error.lineno - 1}: not JSON lines or an array: {error.msg}") from error
        except (RecursionError, ValueError) as error:
            raise InputError(f"{path}:{number}: {error}") from error
        if is_array:
            yield from ((f"{path}: item {index}", item) for index, item in enumerate(value, 1))
        else:
            yield f"{path}:{number}", value


class Row(NamedTuple):
    place: str  # file and line
    cells: list[str]

    def error(self, problem: object) -> InputError:
        return InputError(f"{self.place}: {problem}")


def read_rows(path: Path) -> Iterator[Row]:
    """The rows of a file whose tab-separated layout is fixed, trimmed, less blank ones and comments."""
    for number, line in enumerate(read_lines(path), 1):
        cells = [unquoted(cell).strip() for cell in line.split("\t")]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not (cells[0] == "#" or cells[0].startswith("# ")):
            yield Row(f"{path}:{number}", cells)
