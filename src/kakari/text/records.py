"""Cut delimited lines into cells, as they arrive. A stray quotation mark costs no other row anything."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

UNMATCHED_QUOTE = "an unmatched quotation mark"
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
            problem = str(error) if "limit" in str(error) else UNMATCHED_QUOTE
            record = Record(number, list(map(_unquoted, line.split(delimiter))), None if delimiter == "\t" else problem)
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
        raise csv.Error(UNMATCHED_QUOTE)
    return cells


def _unquoted(cell: str) -> str:
    inside = cell.strip()[1:-1]
    is_quoted = cell.strip() == f'"{inside}"' and '"' not in inside.replace('""', "")
    return inside.replace('""', '"') if is_quoted else cell
