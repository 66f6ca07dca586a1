"""Aozora Bunko's text files, less the notation's legend, the typist's notes and the colophon. Ruby stays."""

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress

from kakari.text.documents.passages import Passage, Source
from kakari.text.documents.plain import read_text

NOTE = re.compile("(※)?［＃((?:[^［］]|［[^［］]*］)*+)］")
_RULE = re.compile("-{20,}")
_COLOPHON = ("底本：", "底本:", "［＃本文終わり］")
_CODE_POINT = re.compile(r"U\+([0-9A-F]{4,6})")
_JIS_CODE = re.compile(r"(?<![\d-])([12])-(\d\d?)-(\d\d?)(?![\d-])")  # plane, row and cell of JIS X 0213
_LONGEST_HEAD = 40  # lines, to the end of the legend


def read_aozora(source: Source) -> Iterator[Passage]:
    return read_text(source._replace(lines=_body(source.lines)))


def _body(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """What is left out leaves a blank line, so that the lines keep their numbers."""
    is_legend = False
    for number, line in lines:
        if line.startswith(_COLOPHON):
            return
        is_rule = bool(_RULE.fullmatch(line.strip()))
        is_legend = (is_legend != is_rule) and number < _LONGEST_HEAD
        yield number, "" if is_legend or is_rule else NOTE.sub(_character, line)


def _character(note: re.Match[str]) -> str:
    """A note after ※ describes a character that Shift_JIS lacks, and mostly gives its code."""
    if not note[1]:
        return ""
    if (point := _CODE_POINT.search(note[2])) and 0xFF < int(point[1], 16) <= sys.maxunicode:
        return chr(int(point[1], 16))
    if code := _JIS_CODE.search(note[2]):
        plane, row, cell = map(int, code.groups())
        with suppress(ValueError):
            return (b"\x8f" * (plane - 1) + bytes([0xA0 + row, 0xA0 + cell])).decode("euc_jis_2004")
    return "〓"
