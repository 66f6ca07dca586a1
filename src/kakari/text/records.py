"""Cut delimited lines into cells, as they arrive. A stray quotation mark costs no other row anything."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

_UNMATCHED_QUOTE = "an unmatched quotation mark"
_MOST_LINES = 1_000  # in one record


class Record(NamedTuple):
    line: int  # where it starts
    cells: list[str]
    problem: str | None = None  # why the cells are only a guess


def read_records(lines: Iterable[tuple[int, str]], delimiter: str) -> Iterator[Record]:
    """Quotes are undone, and a quoted cell may hold line ends.

    Programs write tab-separated text without quoting it, so there a quote that cannot be a spreadsheet's is text.
    """
    queue = _Lines(lines)
    for number, line in queue:
        if '"' not in line:
            yield Record(number, line.split(delimiter))
            continue
        borrowed: list[tuple[int, str]] = []
        try:
            record = Record(number, _quoted_cells(_continued(line, queue, borrowed), delimiter))
        except csv.Error as error:
            queue.returned.extendleft(reversed(borrowed))
            record = _guess(number, line, delimiter, error)
        yield record


class _Lines:
    """Lines that can be put back."""

    def __init__(self, lines: Iterable[tuple[int, str]]) -> None:
        self.returned: deque[tuple[int, str]] = deque()
        self._lines = iter(lines)

    def __iter__(self) -> "_Lines":
        return self

    def __next__(self) -> tuple[int, str]:
        return self.returned.popleft() if self.returned else next(self._lines)


def _continued(line: str, queue: _Lines, borrowed: list[tuple[int, str]]) -> Iterator[str]:
    yield line.rstrip(" ") + "\n"
    for numbered in islice(queue, _MOST_LINES - 1):
        borrowed.append(numbered)
        yield numbered[1] + "\n"


def _quoted_cells(lines: Iterator[str], delimiter: str) -> list[str]:
    cells = next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    if delimiter == "\t" and any("\t" in cell for cell in cells):
        raise csv.Error(_UNMATCHED_QUOTE)
    return cells


def _guess(number: int, line: str, delimiter: str, error: csv.Error) -> Record:
    """For a line whose quotes break the rules, as in `"はい"と言った` or `"a,b" ,c`."""
    parts = line.split('"')
    if delimiter == "\t" or len(parts) % 2 == 0:
        problem = str(error) if "limit" in str(error) else _UNMATCHED_QUOTE
        return Record(number, list(map(unquoted, line.split(delimiter))), None if delimiter == "\t" else problem)
    parts[::2] = [outside.replace(delimiter, "\n") for outside in parts[::2]]
    return Record(number, list(map(unquoted, '"'.join(parts).split("\n"))))


def unquoted(cell: str) -> str:
    inside = cell.strip()[1:-1]
    is_quoted = cell.strip() == f'"{inside}"' and '"' not in inside.replace('""', "")
    return inside.replace('""', '"') if is_quoted else cell
