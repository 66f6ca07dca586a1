"""Settings and other small files that people write by hand."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from kakari.protocol.errors import InputError
from kakari.text.files import read_lines


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads("\n".join(read_lines(path)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}") from error


class Row(NamedTuple):
    place: str  # file and line
    cells: list[str]

    def error(self, problem: object) -> InputError:
        return InputError(f"{self.place}: {problem}")


def read_rows(path: Path) -> Iterator[Row]:
    """The rows of a tab-separated file, trimmed, less blank ones and comments. A spreadsheet's quotes are undone."""
    for number, line in enumerate(read_lines(path), 1):
        cells = [_unquoted(cell.strip()) for cell in line.split("\t")]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not (cells[0] == "#" or cells[0].startswith("# ")):
            yield Row(f"{path}:{number}", cells)


def _unquoted(cell: str) -> str:
    is_quoted = re.fullmatch(r'"(?:[^"]|"")*"', cell)
    return cell[1:-1].replace('""', '"').strip() if is_quoted else cell
