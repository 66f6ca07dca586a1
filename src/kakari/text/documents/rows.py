"""One field of each row. A row that cannot be read is reported and gives an empty passage, to keep the rest aligned."""

import csv
import unicodedata
from collections.abc import Iterator
from itertools import chain, islice

import orjson

from kakari.protocol.errors import unknown_name
from kakari.text.documents.passages import MAX_HELD_CHARACTERS, Passage, Source
from kakari.text.lines import Origin, line_origins
from kakari.text.records import Record, read_records

MOST_TITLE_ROWS = 5


def read_tsv(source: Source) -> Iterator[Passage]:
    return _column(source, table_records(source, "tsv"))


def read_csv(source: Source) -> Iterator[Passage]:
    return _column(source, table_records(source, "csv"))


def table_records(source: Source, input_name: str) -> Iterator[Record]:
    """Spreadsheets write CSV with semicolons where the comma is a decimal point. The first row with either decides."""
    if input_name == "tsv":
        return read_records(_bounded(source), "\t")
    lines, head, delimiter = _bounded(source), [], ","
    for number, line in islice(lines, MOST_TITLE_ROWS):
        if number == 1 and len(line) == len("sep=,") and line.startswith("sep="):
            delimiter = line[-1]
            break
        head.append((number, line))
        unquoted = "".join(line.split('"')[::2])
        if any(mark in unquoted for mark in ",;\t"):
            delimiter = max(",;\t", key=unquoted.count)
            break
    return read_records(chain(head, lines), delimiter)


def read_jsonl(source: Source) -> Iterator[Passage]:
    filled = ((number, line) for number, line in _bounded(source) if line.strip())
    for row, (number, line) in enumerate(filled, 1):
        try:
            text = _json_field(orjson.loads(line), source.field)
        except ValueError as error:
            problem = f"not one JSON value: {error.msg}" if isinstance(error, orjson.JSONDecodeError) else error
            source.on_bad_line(source.error(number, problem))
            text = ""
        yield Passage(text, [Origin(0, number)], row)


def _bounded(source: Source) -> Iterator[tuple[int, str]]:
    csv.field_size_limit(MAX_HELD_CHARACTERS)
    for number, line in source.lines:
        source.check_size(number, "a row", len(line))
        yield number, line


def _column(source: Source, records: Iterator[Record]) -> Iterator[Passage]:
    index, width = (int(source.field) - 1, None) if source.field.isdecimal() else _find_heading(source, records)
    for row, (line, cells, problem) in enumerate(records, 1):
        is_blank = not any(map(str.strip, cells))
        if not problem and not is_blank and index >= len(cells):
            problem = f"no column {source.field}: the row has {len(cells)}"
        elif not problem and width and any(cells[width:]):
            problem = f"{len(cells)} cells under {width} headings; a cell that holds the delimiter needs quotes"
        if problem:
            source.on_bad_line(source.error(line, problem))
        text = "" if problem or is_blank else cells[index]
        yield Passage(text, line_origins(text, line + "".join(cells[:index]).count("\n")), row)


def _find_heading(source: Source, records: Iterator[Record]) -> tuple[int, int | None]:
    """The field's column and the number of columns, from a header that may stand under a title."""
    widest = Record(1, [])
    for record in islice(records, MOST_TITLE_ROWS + 1):
        for names, wanted in (record.cells, source.field), (list(map(_folded, record.cells)), _folded(source.field)):
            if wanted in names:
                return names.index(wanted), len(names)
        widest = max(widest, record, key=lambda record: sum(map(bool, record.cells)))
    if not widest.cells:
        return 0, None  # an empty file
    problem = unknown_name("column", source.field, [cell.strip()[:40] for cell in widest.cells[:20]])
    raise source.error(widest.line, f"{problem}. Without a header, give its number")


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).strip().casefold()


def _json_field(value: object, field: str) -> str:
    """`field` is a key, a position from 1, or several of those between dots. Null is an empty text."""
    for step in [field] if isinstance(value, dict) and field in value else field.split("."):
        items = list(value.values()) if isinstance(value, dict) else value if isinstance(value, list) else []
        if isinstance(value, dict) and step in value:
            value = value[step]
        elif step.isdecimal() and 0 < int(step) <= len(items):
            value = items[int(step) - 1]
        else:
            raise ValueError(unknown_name("field", step, list(value)[:20] if isinstance(value, dict) else []))
    if not isinstance(value, str | None):
        raise ValueError(f"the field {field!r} is not a string")
    return value or ""
