"""What `kakari validate` reads. A bad row is reported and gives an empty pair, to keep the answers aligned."""

from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from kakari.text.documents.passages import Source
from kakari.text.documents.rows import MOST_TITLE_ROWS, table_records
from kakari.text.paraphrases import PAIR_HEADINGS, is_title, joins_two_sentences
from kakari.text.records import Record
from kakari.text.sheets import Columns, filled
from kakari.text.wrapping import on_one_line

_WATCHED_LINES = 50


class Pair(NamedTuple):
    line: int
    source: str | None
    paraphrase: str


def read_plain(file: Source, advise: Callable[[str], None] | None) -> Iterator[Pair]:
    for number, line in file.lines:
        if advise and number <= _WATCHED_LINES and joins_two_sentences(line):
            advise("lines look like two sentences joined by a comma, and are judged as one; `--input csv` parts them")
        elif advise and number <= MOST_TITLE_ROWS and len(PAIR_HEADINGS.named_by(line.split("\t"))) > 1:
            advise("a line looks like a header, and is judged as a pair; `--input tsv` reads it as one")
        yield _by_position(file, Record(number, line.split("\t")), "a line is `sentence` or `source<TAB>paraphrase`")


def read_table(file: Source, input_name: str) -> Iterator[Pair]:
    """A header, perhaps under a title, says which columns to read. Without one there are at most two."""
    records = table_records(file, input_name)
    head: list[Record] = []
    columns: Columns = {}
    width = 0
    for record in islice(records, MOST_TITLE_ROWS + 1):
        if columns := PAIR_HEADINGS.named_by(record.cells):
            head, width = [], len(record.cells)
            break
        if filled(record.cells) > 1:
            above = [earlier.cells for earlier in head if any(earlier.cells)]
            has_title = above and all(is_title(cells, record.cells) for cells in above)
            head = [record] if has_title else [*head, record]
            break
        head.append(record)
    for record in chain(head, records):
        record = record._replace(cells=[on_one_line(cell).strip() for cell in record.cells])
        if columns:
            yield _by_name(file, record, columns, width)
        else:
            yield _by_position(file, record, "head the two that count `source` and `paraphrase`")


def _by_position(file: Source, record: Record, remedy: str) -> Pair:
    if record.problem or any(record.cells[2:]):
        return _refused(file, record, f"more than two columns; {remedy}")
    first, second = [*record.cells, ""][:2]
    return Pair(record.line, first, second) if second else Pair(record.line, None, first)


def _by_name(file: Source, record: Record, columns: Columns, width: int) -> Pair:
    if record.problem or any(record.cells[width:]):
        return _refused(
            file, record, f"more cells than the {width} headings; one that holds the delimiter needs quotes"
        )
    cells = {name: "".join(record.cells[at : at + 1]) for name, at in columns.items()}
    return Pair(record.line, cells.get("source"), cells["paraphrase"])


def _refused(file: Source, record: Record, problem: str) -> Pair:
    file.on_bad_line(file.error(record.line, record.problem or problem))
    return Pair(record.line, None, "")
