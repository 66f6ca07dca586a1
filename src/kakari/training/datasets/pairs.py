"""Tables of sentence pairs."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from kakari.protocol.errors import InputError
from kakari.protocol.limits import MAX_SENTENCE_CHARACTERS
from kakari.text.files import read_lines
from kakari.text.paraphrases import JAPANESE, PAIR_HEADINGS, is_sentence, is_title, joins_two_sentences
from kakari.text.sheets import Sheet, delimiter_of, filled, parse_sheet, read_sheet
from kakari.text.tables import Row
from kakari.text.wrapping import on_one_line

_SAMPLE_ROWS = 200
_LONGEST_HEADING = 12


def read_pairs(paths: Iterable[Path]) -> Iterator[tuple[str, str]]:
    for path in paths:
        for row in _pairs(_untitled(read_sheet(path, PAIR_HEADINGS, _is_data))):
            if (count := filled(row.cells)) != 2:
                raise row.error(f"expected two sentences with a tab, comma or semicolon between them, not {count}")
            yield row.cells[0], row.cells[1]


def read_pool(paths: Iterable[Path]) -> Iterator[tuple[str, str]]:
    """Sources, which may be empty, and their paraphrases."""
    for sheet in map(_pool_sheet, paths):
        if sheet.header:
            columns = [sheet.columns[name] for name in ("source", "paraphrase") if name in sheet.columns]
            rows = [_selected(row, columns) for row in sheet.aligned_rows()]
        elif any(any(row.cells[2:]) for row in sheet.rows):
            rows = _pairs(sheet)
        else:
            rows = [_selected(row, range(len(row.cells))) for row in sheet.rows]
        for row in rows:
            if texts := [cell for cell in row.cells if cell]:
                yield "".join(texts[:-1]), texts[-1]


def _pool_sheet(path: Path) -> Sheet:
    """A row may be one sentence, so a comma parts cells only where something says so."""
    lines = list(read_lines(path))
    complaints: list[InputError] = []
    sheet = parse_sheet(lines, str(path), delimiter_of(lines), PAIR_HEADINGS, _is_data, complaints.append)
    if not (sheet.header or ".csv" in path.suffixes or any(map(joins_two_sentences, lines[:_SAMPLE_ROWS]))):
        sheet = parse_sheet(lines, str(path), "\t", PAIR_HEADINGS, _is_data)
    elif complaints:
        raise complaints[0]
    return _untitled(sheet.without_remarks())


def _untitled(sheet: Sheet) -> Sheet:
    rows = sheet.rows
    has_title = not sheet.header and len(rows) > 1 and is_title(rows[0].cells, rows[1].cells)
    return sheet._replace(rows=rows[1:]) if has_title else sheet


def _is_data(cells: list[str]) -> bool:
    return _has_stop(cells) or sum(bool(JAPANESE.search(cell)) for cell in cells) > 1


def _has_stop(cells: list[str]) -> bool:
    return any(cell.endswith(("。", "．", "！", "？")) for cell in cells)


def _pairs(sheet: Sheet) -> list[Row]:
    """Each row's sentences: in the columns that the header names, or else in the only two that hold any."""
    if not (rows := sheet.aligned_rows()):
        return []
    if "source" in sheet.columns:
        columns = [sheet.columns["source"], sheet.columns["paraphrase"]]
    elif not (columns := _sentence_columns(rows[:_SAMPLE_ROWS])):
        raise rows[0].error("cannot tell which columns are the two sentences: head them `source` and `paraphrase`")
    pairs = [_selected(row, columns) for row in rows]
    return pairs[1:] if not sheet.header and _is_header(pairs) else pairs


def _sentence_columns(rows: list[Row]) -> list[int]:
    every = list(range(len(rows[0].cells)))
    if len(every) <= 2:
        return every

    for holds in JAPANESE.search, is_sentence:
        columns = [column for column in every if 2 * sum(bool(holds(row.cells[column])) for row in rows) >= len(rows)]
        if len(columns) == 2:
            return columns
    return []


def _is_header(pairs: list[Row]) -> bool:
    """One whose names we do not know: 朝刊 and 夕刊, above sentences."""
    first, rest = pairs[0].cells, [row.cells for row in pairs[1:_SAMPLE_ROWS]]
    if not any(map(JAPANESE.search, first)):
        return any(JAPANESE.search(cell) for cells in rest for cell in cells)
    is_short = all(len(cell) <= _LONGEST_HEADING for cell in first)
    return is_short and not _has_stop(first) and sum(map(_has_stop, rest)) > 0.9 * len(rest)


def _selected(row: Row, columns: Iterable[int]) -> Row:
    sentences = [on_one_line(row.cells[column]) for column in columns]
    if max(map(len, sentences)) > MAX_SENTENCE_CHARACTERS:
        raise row.error(f"a sentence holds at most {MAX_SENTENCE_CHARACTERS} characters")
    return Row(row.place, sentences)
