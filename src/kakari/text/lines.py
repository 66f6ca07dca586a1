"""Lines, and the places in a file that positions in a text stand for."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

LINE_END = re.compile(r"\r\n|\r|\n")


class Origin(NamedTuple):
    """From `position` on, a text comes from `line` (from 1), starting at `offset` in it."""

    position: int
    line: int
    offset: int = 0


def line_origins(text: str, first_line: int = 1) -> list[Origin]:
    """For a text that stands as it was written."""
    starts = [0, *(line_end.end() for line_end in LINE_END.finditer(text))]
    return [Origin(start, line) for line, start in enumerate(starts, first_line)]


def locate(origins: Sequence[Origin], position: int) -> tuple[int, int]:
    """The line and offset of a position."""
    origin = origins[bisect_right(origins, position, key=lambda origin: origin.position) - 1]
    return origin.line, origin.offset + position - origin.position


def count_line_ends(text: str, start: int, stop: int) -> int:
    return text.count("\n", start, stop) + text.count("\r", start, stop) - text.count("\r\n", start, stop)


def last_line_start(text: str, start: int, stop: int) -> int:
    """Just after the last line end in the range; 0 if it has none."""
    return max(text.rfind("\n", start, stop), text.rfind("\r", start, stop)) + 1
