"""The input, output and exit status of a command that filters text."""

import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import click

from kakari.clients.cli.backend import warn
from kakari.protocol.errors import InputError
from kakari.text.controls import harmless
from kakari.text.documents import Input
from kakari.text.documents.advice import watched
from kakari.text.documents.passages import Passage
from kakari.text.files import CHUNK_BYTES, decode_lines, read_lines
from kakari.text.splitting import without_surrogates

Place = dict[str, Any]  # a line's number, and its file if it has one
T = TypeVar("T")

_STANDARD_INPUT = "<stdin>"


class Streams:
    def __init__(self, files: Sequence[str], encoding: str | None) -> None:
        self.has_failed = False
        self._files, self._encoding = files, encoding
        self._output = sys.stdout.buffer
        self._is_terminal = sys.stdout.isatty()
        self._advice: set[str] = set()

    def read(self, reader: Callable[[Iterator[str], str], Iterable[T]]) -> Iterator[tuple[T, str | None]]:
        """What `reader` makes of each file's lines and name, with the file if there is one.

        A file that cannot be read is reported, and the others still are.
        """
        for file in self._files or ["-"]:
            name = without_surrogates(file)
            try:
                for item in reader(self._lines(file), _STANDARD_INPUT if file == "-" else name):
                    yield item, name if self._files else None
            except InputError as error:
                self.complain(error)

    def passages(self, how: Input, lines: Iterable[str], name: str) -> Iterator[Passage]:
        """Unless the user has chosen the format, they hear of a likelier one."""
        if how.format is None:
            lines = watched(lines, how.split, partial(self.advise, name))
        return how.passages(lines, name, self.complain)

    def advise(self, name: str, advice: str) -> None:
        """Once, however many files call for it."""
        if advice not in self._advice:
            self._advice.add(advice)
            warn(f"{name}: {advice}")

    def write(self, parts: Iterable[str | bytes]) -> None:
        if self._is_terminal:
            parts = (harmless(part if isinstance(part, str) else part.decode(errors="replace")) for part in parts)
        self._output.writelines(part.encode() if isinstance(part, str) else part for part in parts)
        self._output.flush()

    def report_errors(self, result: dict[str, Any], place: Place) -> None:
        for error in result.get("errors", ()):
            self.complain(f"{locate(place)}: {error['stage'] or error['code']}: {error['message']}")

    def complain(self, message: object) -> None:
        self.has_failed = True
        warn(message)

    def _lines(self, file: str) -> Iterator[str]:
        if file != "-":
            return read_lines(Path(file), self._encoding, self.complain)
        if os.isatty(0):
            warn("type Japanese text; Ctrl-D ends")
        # Not sys.stdin: a thread blocked inside its buffer would abort the interpreter's exit.
        return decode_lines(iter(partial(os.read, 0, CHUNK_BYTES), b""), _STANDARD_INPUT, self._encoding, self.complain)


def locate(place: Place) -> str:
    return f"{place.get('file', _STANDARD_INPUT)}:{place['line']}"


@contextmanager
def filtering(files: Sequence[str], encoding: str | None) -> Iterator[Streams]:
    streams = Streams(files, encoding)
    try:
        with redirect_stdout(sys.stderr):  # a plugin's stray print must not spoil the results
            yield streams
    except BrokenPipeError:
        # The reader has had enough. Python would complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        raise click.exceptions.Exit(128 + signal.SIGINT) from None
    if streams.has_failed:
        raise click.exceptions.Exit(1)
