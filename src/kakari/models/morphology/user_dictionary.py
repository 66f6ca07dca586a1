"""Read the user's words, from a table of ours or from another tool's dictionary."""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from kakari.models.morphology.user_forms import CONJUGATES
from kakari.models.morphology.user_words import PARTS_OF_SPEECH, UserWord, as_kana, user_word
from kakari.protocol.errors import InputError
from kakari.text.documents.advice import kind_of
from kakari.text.files import OnBadLine, read_lines
from kakari.text.sheets import Columns, Headings, Sheet, delimiter_of, filled, parse_sheet, without_title
from kakari.text.tables import Row

_HEADINGS = Headings(
    {
        "surface": "surfaceform|word|term|spelling|表記|表層形?|単語|語句?|用語|見出し語?|漢字",
        "reading": "(?:reading|yomi|kana|pronunciation|読み|ふりがな|フリガナ|発音).*"
        "|よみ(?:がな|かた)?|ヨミ(?:ガナ)?|カナ",
        "accent": "(?:accent|nucleus|アクセント).*",
        "pos": "partofspeech|品詞.*",
    },
    required=("reading",),
    is_lookalike=lambda cells: _is_word(cells),
)
_OUR_COLUMNS = {"surface": 0, "reading": 1, "accent": 2, "pos": 3}
_OTHER_NUMBERS = re.compile("id|no|num|count|freq|cost|priority|score|#|番号|頻度|回数|コスト|優先|重み", re.IGNORECASE)
_CONTEXT_ID = re.compile(r"-?\d*|\*")
_OTHER_FORM = re.compile(
    "(?:未然|連用|連体|仮定|意志推量)(?:形|[ウタテデゴヌ]接続|縮約|特殊)|命令[形ｅｉｙｒ]|[体ガ][言ル]接続|語幹-"
)
_IPADIC_WIDTH, _SUDACHI_WIDTH, _UNIDIC_WIDTH = 13, 18, 21
_MOST_COMPLAINTS = 20

Layout = Callable[[list[str]], UserWord | None]  # None for a row that adds nothing


def read_user_words(path: Path, on_bad_row: OnBadLine) -> list[UserWord]:
    """A bad row is reported and skipped. A file of nothing but bad rows is not a dictionary, and raises."""
    problems: list[InputError] = []
    lines = list(read_lines(path, on_bad_line=problems.append))
    is_json = re.match(r'\s*(?:\[\s*)?\{\s*["}]', "".join(lines[:10]))
    rows, layout = (_voicevox_rows(path, lines), _own) if is_json else _table_rows(path, lines, problems.append)
    words = []
    for row in rows:
        try:
            is_reported = "\ufffd" in "".join(row.cells)
            if not is_reported and (word := layout(row.cells)):
                words.append(word)
        except ValueError as error:
            problems.append(row.error(error))
    if problems and not words:
        expected = "a dictionary has a word and its reading in kana on each row"
        raise InputError(f"{path}: no usable word. It looks like {_looks(lines, rows)}; {expected} ({problems[0]})")
    for problem in problems[:_MOST_COMPLAINTS]:
        on_bad_row(problem)
    if len(problems) > _MOST_COMPLAINTS:
        on_bad_row(InputError(f"{path}: {len(problems) - _MOST_COMPLAINTS} more rows are skipped"))
    return words


def _table_rows(path: Path, lines: list[str], on_bad_row: OnBadLine) -> tuple[list[Row], Layout]:
    delimiter = delimiter_of(lines)
    if delimiter == "\t":  # an input method's comments
        lines = ["" if line.startswith(("!", "#")) and not filled(line.split("\t")[1:]) else line for line in lines]
    sheet = parse_sheet(lines, str(path), delimiter, _HEADINGS, _has_reading, on_bad_row)
    rows = sheet.rows if sheet.header else without_title(sheet.rows)
    sample = [row.cells for row in rows[:200]]
    if 2 * sum(map(_is_mecabs, sample)) > len(sample):
        return rows, _mecab
    if sheet.header:
        return rows, partial(_by_columns, _named_columns(sheet))
    if 2 * sum(map(_is_input_methods, sample)) > len(sample):
        return rows, _input_method
    return rows, _own


def _has_reading(cells: list[str]) -> bool:
    return filled(cells) > 1 and any(map(as_kana, cells))


def _is_part_of_speech(name: str) -> bool:
    return name in PARTS_OF_SPEECH or bool(CONJUGATES.search(name))


def _is_word(cells: list[str]) -> bool:
    """発音記号,ハツオンキゴウ is one, though it starts like a heading."""
    if len(cells) > 2 and _is_part_of_speech(cells[2].rstrip("*$")):  # an input method's
        return True
    if len(cells) < 2 or any(re.fullmatch(pattern, cells[1]) for pattern in _HEADINGS.patterns.values()):
        return False
    try:
        return bool(_mecab(cells))
    except ValueError:
        return False


def _own(cells: list[str]) -> UserWord:
    return user_word(*[*cells, ""][:4])


def _by_columns(columns: Columns, cells: list[str]) -> UserWord:
    return user_word(**{name: cells[at] if at < len(cells) else "" for name, at in columns.items()})


def _named_columns(sheet: Sheet) -> Columns:
    """A column that the header does not name, in words that we know, may still be in its usual place."""
    columns = dict(sheet.columns)
    free = [at for at in range(len(sheet.header) + len(_OUR_COLUMNS)) if at not in columns.values()]
    columns.setdefault("surface", free[0])
    is_usual_order = all(at == _OUR_COLUMNS[name] for name, at in columns.items())
    for name, fits in ("accent", str.isdecimal), ("pos", _is_part_of_speech):
        at = _OUR_COLUMNS[name]
        values = [cell for row in sheet.rows for cell in row.cells[at : at + 1] if cell]
        if is_usual_order and not _OTHER_NUMBERS.search("".join(sheet.header[at : at + 1])) and all(map(fits, values)):
            columns.setdefault(name, at)
    return columns


def _is_mecabs(cells: list[str]) -> bool:
    return len(cells) >= _IPADIC_WIDTH - 1 and all(map(_CONTEXT_ID.fullmatch, cells[1:4]))


def _mecab(cells: list[str]) -> UserWord | None:
    """IPADIC's columns, after which Open JTalk has `nucleus/moras`; or Sudachi's, or UniDic's."""
    if not _is_mecabs(cells):
        return _own(cells)
    if any(map(_OTHER_FORM.match, cells[9:11])):  # we conjugate it ourselves
        return None
    if len(cells) >= _UNIDIC_WIDTH and as_kana(cells[13]):
        return user_word(cells[0], cells[13], "", _finest(cells[4:9]))
    if len(cells) >= _SUDACHI_WIDTH and cells[4] not in PARTS_OF_SPEECH:
        return user_word(cells[0], cells[11], "", _finest(cells[5:10]))
    reading, pronunciation, accent = [*cells, "", ""][11:14]
    accent = accent if re.fullmatch(r"\d+/\d+", accent) else ""  # not that of a compound, 1/2:0/3
    return user_word(cells[0], reading, accent, _finest(cells[4:9]), pronunciation)


def _finest(levels: list[str]) -> str:
    """The last level of a part of speech that we know by name: 姓, of 名詞,固有名詞,人名,姓."""
    if CONJUGATES.search(levels[0]):
        return " ".join(levels)  # the conjugation type comes last
    known = [level for level in levels if level in PARTS_OF_SPEECH]
    if levels[0] not in PARTS_OF_SPEECH:
        return levels[0]
    return "接尾" if "接尾" in known else known[-1]


def _is_input_methods(cells: list[str]) -> bool:
    """Reading, word, part of speech. In ours the second is kana, and the third a number."""
    reading, word, pos = [*cells, "", ""][:3]
    return bool(as_kana(reading) and word) and (not as_kana(word) or pos[:1].isalpha())


def _input_method(cells: list[str]) -> UserWord:
    """ATOK marks a part of speech with * or $, and Gboard gives a language in its place."""
    reading, word, pos = [*cells, "", ""][:3]
    return user_word(word, reading, pos=pos.rstrip("*$").removeprefix("ja-JP"))


def _voicevox_rows(path: Path, lines: list[str]) -> list[Row]:
    """As rows of ours, in order of priority, since of two rows for a word the later counts."""
    try:
        found = json.loads("\n".join(lines))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: no usable word. It looks like JSON, but not like VOICEVOX's: {error}") from error
    entries = found.items() if isinstance(found, dict) else enumerate(found, 1)
    words = [(key, entry if isinstance(entry, dict) else {}) for key, entry in entries]
    words.sort(key=lambda word: priority if isinstance(priority := word[1].get("priority"), int) else 0)
    return [Row(f"{path}: word {key}", list(_voicevox_cells(entry))) for key, entry in words]


def _voicevox_cells(entry: dict[str, object]) -> Iterator[str]:
    def cell(key: str) -> str:
        return "" if entry.get(key) is None else str(entry[key]).strip()

    yield from (cell("surface"), cell("pronunciation") or cell("yomi"), cell("accent_type"))
    yield _finest([cell("part_of_speech"), *(cell(f"part_of_speech_detail_{level}") for level in "123")])


def _looks(lines: list[str], rows: list[Row]) -> str:
    kind = kind_of(lines[:50])
    if kind and not kind.startswith("a table"):
        return kind
    if "".join(lines).lstrip().startswith(("{", "[")):
        return "JSON, but not VOICEVOX's"
    width = max((filled(row.cells) for row in rows), default=1)
    is_prose = any("。" in line for line in lines[:50])
    if width == 1:
        return "running text" if is_prose else "a list of words without readings"
    return f"a table of {'sentences' if is_prose else 'words'} in {width} columns"
