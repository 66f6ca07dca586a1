"""Labelled paraphrases: a table whose header names `paraphrase`, `label` and perhaps `source`."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from kakari.models.core.store import replacing
from kakari.models.validation.triples import PARTICLES, Triple
from kakari.protocol.errors import InputError, unknown_name
from kakari.protocol.limits import MAX_SENTENCE_CHARACTERS
from kakari.text.paraphrases import PAIR_HEADINGS
from kakari.text.sheets import Headings, Sheet, read_sheet

HEADER = ("source", "paraphrase", "noun", "case", "verb", "label")
LABELS = {"ok": True, "ill_formed": False}

_HEADINGS = Headings(
    {**PAIR_HEADINGS.patterns, "noun": "名詞", "case": "格", "verb": "動詞", "label": "ラベル|判定"},
    required=("paraphrase", "label"),
)
# A spreadsheet runs a cell that starts like a formula, and we skip a row that starts like a comment. The usual guard
# is an apostrophe; with a space after it, it is not mistaken for the start of a text such as '-'は記号だ.
_GUARD = "' "
_NEEDS_GUARD = re.compile(f"(?:{_GUARD})*[=+\\-@＝＋－＠#]")


class Label(NamedTuple):
    source: str
    paraphrase: str
    is_ok: bool
    noun: str = ""  # which triple is meant, where the sentence has several


def read_labels(paths: Iterable[Path]) -> Iterator[Label]:
    for sheet in map(_read, paths):
        for row in sheet.aligned_rows():
            cells = {name: _unguarded(row.cells[column]) for name, column in sheet.columns.items()}
            source, paraphrase = cells.get("source", ""), cells["paraphrase"]
            label = re.sub("[ -]", "_", unicodedata.normalize("NFKC", cells["label"]).lower())
            if label not in LABELS:
                raise row.error(unknown_name("label", cells["label"], list(LABELS)))
            if not paraphrase or max(len(source), len(paraphrase)) > MAX_SENTENCE_CHARACTERS:
                raise row.error(f"a sentence holds from 1 to {MAX_SENTENCE_CHARACTERS} characters")
            yield Label(source, paraphrase, LABELS[label], cells.get("noun", ""))


def append_label(path: Path, source: str, paraphrase: str, triple: Triple, label: str) -> None:
    """On disk when this returns. The file keeps its delimiter, its title and the user's own columns."""
    sheet = _read(path) if path.exists() else Sheet("," if path.suffix == ".csv" else "\t", [], [], {}, [])
    kept = [row.cells for row in sheet.aligned_rows()]
    header = sheet.header + [""] * (len(kept[0]) - len(sheet.header) if kept else 0)
    missing = [name for name in HEADER if name not in sheet.columns]
    columns = sheet.columns | {name: column for column, name in enumerate(missing, len(header))}
    header, rows = header + missing, [cells + [""] * len(missing) for cells in kept]
    values = [source, paraphrase, triple.noun, PARTICLES[triple.case], triple.verb, label]
    added = [""] * len(header)
    for name, value in zip(HEADER, values, strict=True):
        added[columns[name]] = _guarded(value)
        for cells in rows:  # older files have no guards
            cells[columns[name]] = _guarded(_unguarded(cells[columns[name]]))
    writer = csv.writer(text := io.StringIO(), delimiter=sheet.delimiter, lineterminator="\n")
    writer.writerows([*(row.cells for row in sheet.title), header, *rows, added])
    with replacing(path) as file:
        # Excel takes a .csv for UTF-8 only if it is marked.
        file.write(text.getvalue().encode("utf-8" if sheet.delimiter == "\t" else "utf-8-sig"))


def _read(path: Path) -> Sheet:
    sheet = read_sheet(path, _HEADINGS, is_data=lambda _: False)
    if not sheet.header:
        raise InputError(f"{path}: no header row with the columns paraphrase and label")
    return sheet


def _guarded(text: str) -> str:
    text = text.replace("\t", " ").strip()
    return _GUARD + text if _NEEDS_GUARD.match(text) else text


def _unguarded(cell: str) -> str:
    return cell.removeprefix(_GUARD) if _NEEDS_GUARD.match(cell) else cell
