"""What every reader takes and gives."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kakari.protocol.errors import InputError
from kakari.protocol.sentence import Split
from kakari.text.files import OnBadLine
from kakari.text.lines import Origin
from kakari.text.wrapping import joint

MAX_HELD_CHARACTERS = 10_000_000  # of whatever a reader must hold whole: a tag, a row, a Markdown file
MAX_NESTING = 100
_SPACES = re.compile("([ \t\f\xa0]+)")


class FormatError(InputError):
    """A file is not what it was said to be."""


class Passage(NamedTuple):
    """No sentence crosses its edges."""

    text: str
    origins: Sequence[Origin]
    row: int | None = None


class Source(NamedTuple):
    name: str
    lines: Iterator[tuple[int, str]]  # each with its number
    field: str
    split: Split
    on_bad_line: OnBadLine

    def error(self, line: int, problem: object) -> FormatError:
        return FormatError(f"{self.name}:{line}: {problem}")

    def check_size(self, line: int, what: str, characters: int) -> None:
        if characters > MAX_HELD_CHARACTERS:
            raise self.error(line, f"{what} holds at most {MAX_HELD_CHARACTERS:,} characters")


class Prose:
    """Gathers the scraps of text between markup into passages, with spaces collapsed as a browser would."""

    def __init__(self) -> None:
        self.size = 0  # of the passage in hand
        self._parts: list[str] = []
        self._origins: list[Origin] = []
        self._gap = ""  # a space or a line break, written only if more text follows
        self._line = self._offset = 0
        self._finished: list[Passage] = []

    @property
    def last_character(self) -> str:
        return self._parts[-1][-1] if self._parts else ""

    def add(self, text: str, line: int) -> None:
        """`text` comes from one line. A new line continues the old, as wrapped text does."""
        for index, part in enumerate(_SPACES.split(text)):
            if index % 2:
                self._gap = self._gap or " "
            elif part:
                self._add_word(part, line)

    def break_line(self) -> None:
        if self._gap == "\n":
            self.end_passage()
        self._gap = "\n"

    def end_passage(self) -> None:
        if (text := "".join(self._parts)).strip():
            self._finished.append(Passage(text, self._origins))
        self._parts, self._origins, self.size, self._gap = [], [], 0, ""

    def take_finished(self) -> list[Passage]:
        finished, self._finished = self._finished, []
        return finished

    def _add_word(self, word: str, line: int) -> None:
        if line != self._line:
            self._gap = "\n" if self._gap == "\n" else joint(self.last_character, word)
            self._offset = 0
        gap = self._gap if self._parts else ""
        if line == self._line and self._parts:
            self._offset += len(gap)
        else:
            self._origins.append(Origin(self.size + len(gap), line, self._offset))
        self._parts.append(gap + word)
        self.size += len(gap + word)
        self._line, self._offset, self._gap = line, self._offset + len(word), ""
