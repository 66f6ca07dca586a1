"""The input, output and exit status of a command that filters text."""

import os
import signal
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any

import click

from kakari.clients.cli.backend import warn
from kakari.protocol.errors import InputError
from kakari.text.files import CHUNK_BYTES, decode_lines, read_lines
from kakari.text.splitting import without_surrogates

Place = dict[str, Any]  # a line's number, and its file if it has one

_STANDARD_INPUT = "<stdin>"


class Streams:
    def __init__(self, files: Sequence[str], encoding: str | None) -> None:
        self.has_failed = False
        self._files, self._encoding = files, encoding
        self._output = sys.stdout.buffer

    def lines(self) -> Iterator[tuple[str, Place]]:
        """A file that cannot be read is reported, and the others still are."""
        for file in self._files or ["-"]:
            named = {"file": without_surrogates(file)} if self._files else {}
            try:
                for number, line in enumerate(self._read(file), 1):
                    yield line, {"line": number, **named}
            except InputError as error:
                self.complain(error)

    def write(self, parts: Iterable[str | bytes]) -> None:
        self._output.writelines(part.encode() if isinstance(part, str) else part for part in parts)
        self._output.flush()

    def report_errors(self, result: dict[str, Any], place: Place) -> None:
        for error in result.get("errors", ()):
            self.complain(f"{locate(place)}: {error['stage'] or error['code']}: {error['message']}")

    def complain(self, message: object) -> None:
        self.has_failed = True
        warn(message)

    def _read(self, file: str) -> Iterator[str]:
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
