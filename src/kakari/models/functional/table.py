"""The lexicon as a table, ours or a user's."""

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from kakari.text.sheets import Headings, filled, read_sheet, without_title
from kakari.text.tables import Row

_HEADINGS = Headings(
    {
        "pattern": "form|パターン|表現|見出し語?",
        "meaning": "意味",
        "type": "種類",
        "style": "文体",
        "after": "connection|接続",
        "variants": "variant|異形|異表記|バリエーション",
    },
    required=("pattern", "meaning"),
)
_COLUMNS = list(_HEADINGS.patterns)
_REQUIRED = len(_COLUMNS) - 1
_LETTER = re.compile("[ぁ-ヿ一-鿿]")


def read_lexicon_rows(path: Path) -> Iterator[Row]:
    """Each with our six cells in order. Under a header, only a column that it calls variants is read as such."""
    sheet = read_sheet(path, _HEADINGS, is_data=lambda cells: filled(cells) >= _REQUIRED)
    usual = {name: at for at, name in enumerate(_COLUMNS[: _REQUIRED if sheet.header else None])}
    columns = {name: at for name, at in usual.items() if at not in sheet.columns.values()} | sheet.columns
    if sheet.header and len(sheet.header) == _REQUIRED:  # the optional column may go without a heading
        sheet = sheet._replace(header=[*sheet.header, ""])
        columns["variants"] = _REQUIRED
    for row in sheet.aligned_rows() if sheet.header else without_title(sheet.rows):
        found = {
            name: unicodedata.normalize("NFKC", row.cells[at]) for name, at in columns.items() if at < len(row.cells)
        }
        if len(found.keys() - {"variants"}) < _REQUIRED:
            raise row.error(f"expected the columns {', '.join(_COLUMNS)} (the last is optional)")
        is_guess = "variants" not in sheet.columns
        if is_guess and _is_note(found.get("variants", ""), found["pattern"]):
            raise row.error(f"the sixth column is for variants, and {found['variants']!r} seems a note: add a header")
        if not sheet.header and sheet.delimiter == "," and any(row.cells[len(_COLUMNS) :]):
            raise row.error("more than six columns: put quotes round several variants, or add a header")
        yield Row(row.place, [found.get(name, "") for name in _COLUMNS])


def _is_note(cell: str, pattern: str) -> bool:
    """A variant is kana, or written as a pattern, or has something of its headword. 要確認 and `to check` are notes."""
    if not cell or re.search("[{:*~^]", cell) or re.fullmatch("[ぁ-ー ,_]+", cell):
        return False
    letters = _LETTER.findall(pattern)
    if len(cell) == 1 or cell[0] in letters[:1] or cell[-1] in letters[-1:]:  # 故 for ゆえ, っ放し for っぱなし
        return False
    kanji = set(re.findall("[一-鿿]", cell))
    return kanji.isdisjoint(pattern) and not (" " in cell and set(_LETTER.findall(cell)) & set(pattern))
