"""Tables as people save them: any delimiter, perhaps a title and a header, and columns that we have no use for."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from kakari.protocol.errors import InputError
from kakari.text.files import OnBadLine, read_lines
from kakari.text.records import read_records
from kakari.text.tables import Row

Columns = dict[str, int]

_SAMPLE_LINES = 200
_DECLARED_DELIMITER = re.compile(r"sep=([,;\t])[,;\t]*")
_REMARK = re.compile(r"\s*[(\[].*[)\]]$|[\s_*:-]")  # 読み（カタカナ） is 読み


class Headings(NamedTuple):
    """How to know a table's header."""

    patterns: Mapping[str, str]  # for each column, what people call it, in lower case and without spaces
    required: tuple[str, ...]  # a row that names these is the header
    is_lookalike: Callable[[list[str]], bool] = lambda _: False  # unless it is data that happens to

    def named_by(self, cells: list[str]) -> Columns:
        """Empty unless the row is a header. A column's own name beats its other names."""
        names = [_REMARK.sub("", unicodedata.normalize("NFKC", cell)).casefold() for cell in cells]
        columns = {}
        for column, pattern in self.patterns.items():
            matches = [at for at, name in enumerate(names) if re.fullmatch(pattern, name)]
            if column in names or matches:
                columns[column] = names.index(column) if column in names else matches[0]
        return columns if columns.keys() >= set(self.required) and not self.is_lookalike(cells) else {}


class Sheet(NamedTuple):
    delimiter: str
    title: list[Row]  # what stands above the header
    header: list[str]  # empty if there is none
    columns: Columns  # those that the header names
    rows: list[Row]  # trimmed, but with their empty cells

    def without_remarks(self) -> "Sheet":
        """Less the rows whose first cell is #. In a dictionary, that is a word."""
        return self._replace(rows=[row for row in self.rows if row.cells[0] != "#"])

    def aligned_rows(self) -> list[Row]:
        """The rows, all of one width. Where a stray delimiter may have made a row too wide, it is refused."""
        widths = Counter(len(row.cells) for row in self.rows)
        width = len(self.header) or max(widths, key=widths.__getitem__, default=0)
        if self.header and self.delimiter == "\t":
            width = max([width, *widths])
        for row in self.rows:
            if any(row.cells[width:]):
                cause = f"a cell that holds {self.delimiter!r} needs quotes, and an extra column a heading"
                raise row.error(f"more cells than the table's {width} columns: {cause}")
        return [Row(row.place, [*row.cells, *[""] * width][:width]) for row in self.rows]


def read_sheet(path: Path, headings: Headings, is_data: Callable[[list[str]], bool]) -> Sheet:
    lines = list(read_lines(path))
    return parse_sheet(lines, str(path), delimiter_of(lines), headings, is_data).without_remarks()


def _refuse(error: InputError) -> None:
    raise error


def parse_sheet(
    lines: Iterable[str],
    name: str,
    delimiter: str,
    headings: Headings,
    is_data: Callable[[list[str]], bool],
    on_bad_line: OnBadLine = _refuse,
) -> Sheet:
    """A header is looked for above the first row that `is_data`. Blank rows and comments are left out."""
    rows = []
    uncommented = ((number, line) for number, line in enumerate(lines, 1) if not _is_comment(line))
    for number, cells, problem in read_records(uncommented, delimiter):
        row = Row(f"{name}:{number}", [cell.strip() for cell in cells])
        if problem:
            on_bad_line(row.error(problem))
        elif any(row.cells):
            rows.append(row)
    for index, (_, header) in enumerate(rows):
        if columns := headings.named_by(header):
            # Files joined by `cat` repeat their header.
            return Sheet(delimiter, rows[:index], header, columns, [r for r in rows[index:] if r.cells != header])
        if is_data(header):
            break
    return Sheet(delimiter, [], [], {}, rows)


def delimiter_of(lines: list[str]) -> str:
    """The one that most lines have outside quotes. Text seldom holds a tab, so a tab wins a tie."""
    if lines and (declared := _DECLARED_DELIMITER.fullmatch(lines[0])):
        return declared[1]
    sample = islice((line for line in lines if line.strip() and not _is_comment(line)), _SAMPLE_LINES)
    bare = [re.sub(r'"[^"\t]*"|(?<=[,;])\t+', "x", line.strip()) for line in sample]

    def evidence(mark: str) -> tuple[int, bool, int]:
        return sum(mark in line for line in bare), mark == "\t", sum(line.count(mark) for line in bare)

    return max("\t,;", key=evidence)


def without_title(rows: list[Row]) -> list[Row]:
    """For a table that has no header: a first row of one cell, above wider ones, is its title."""
    return rows[1:] if len(rows) > 1 and filled(rows[0].cells) == 1 < filled(rows[1].cells) else rows


def filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _is_comment(line: str) -> bool:
    text = line.lstrip(' "')
    return text.startswith("# ") or text.rstrip(' \t,;"') == "#" or bool(_DECLARED_DELIMITER.fullmatch(line))
