"""The one place where users' files and pipes become lines of text."""

import codecs
import gzip
import lzma
import re
import zlib
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path

from kakari.protocol.errors import InputError
from kakari.text.encodings import could_be_any, detect_encoding
from kakari.text.extensions import BAD_BYTES, MARK_BAD_BYTES
from kakari.text.lines import LINE_END

CHUNK_BYTES = 1 << 16
OnBadLine = Callable[[InputError], None]

_ARCHIVES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # how new and old workbooks begin


def read_lines(path: Path, encoding: str | None = None, on_bad_line: OnBadLine | None = None) -> Iterator[str]:
    """Yield the lines of a plain, gzip or xz file; see `decode_lines`."""
    try:
        with path.open("rb") as file:
            magic = file.peek(6)
            opener = (
                gzip.open if magic.startswith(b"\x1f\x8b") else lzma.open if magic.startswith(b"\xfd7zXZ") else None
            )
            read = opener(file).read1 if opener else file.read1
            yield from decode_lines(iter(partial(read, CHUNK_BYTES), b""), str(path), encoding, on_bad_line)
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', None) or error}") from error


def decode_lines(
    chunks: Iterable[bytes], name: str, encoding: str | None = None, on_bad_line: OnBadLine | None = None
) -> Iterator[str]:
    """Yield each line, without its end, as soon as it is whole.

    A line with undecodable bytes raises, unless `on_bad_line` takes the complaint;
    then it comes with U+FFFD in their place.
    """
    decoder = _Decoder(name, encoding)
    for number, line in enumerate(_whole_lines(decoder.decode(chunks)), 1):
        if BAD_BYTES in line:
            error = InputError(f"{name}:{number}: bytes that are not valid {decoder.encoding}")
            if on_bad_line is None:
                raise error
            on_bad_line(error)
        # Files joined by `cat` carry a byte-order mark at the start of any line.
        yield line.replace(BAD_BYTES, "\ufffd").removeprefix("\ufeff")


class _Decoder:
    def __init__(self, name: str, encoding: str | None) -> None:
        self.name = name
        self.encoding = encoding

    def decode(self, chunks: Iterable[bytes]) -> Iterator[str]:
        chunks = iter(chunks)
        held = b""
        if self.encoding is None:
            held = yield from self._pass_until_telling(chunks)
            self.encoding = detect_encoding(held)
        if self.encoding is None:
            advice = "; if it is a workbook, save it as CSV" if held.startswith(_ARCHIVES) else ""
            raise InputError(f"{self.name}: a binary file, not text{advice}")
        try:
            yield from codecs.iterdecode(chain([held], chunks), self.encoding, MARK_BAD_BYTES)
        except UnicodeError as error:  # UTF-16 without a byte-order mark bypasses the handler
            raise InputError(f"{self.name}: not {self.encoding}: {error}") from error

    @staticmethod
    def _pass_until_telling(chunks: Iterator[bytes]) -> Generator[str, None, bytes]:
        """Pass plain ASCII lines on, and return the first bytes that can tell the encoding."""
        held = b""
        for chunk in chunks:
            held += chunk
            if len(held) < CHUNK_BYTES and not re.search(rb"[\r\n]", chunk):
                continue
            if not could_be_any(held):
                break
            yield held.decode("ascii")
            held = b""
        return held


def _whole_lines(pieces: Iterable[str]) -> Iterator[str]:
    unfinished: list[str] = []
    after_return = False
    for piece in filter(None, pieces):
        *lines, rest = LINE_END.split(piece.removeprefix("\n") if after_return else piece)
        after_return = piece.endswith("\r")
        if lines:
            lines[0] = "".join([*unfinished, lines[0]])
            unfinished.clear()
        unfinished.append(rest)
        yield from lines
    if (last := "".join(unfinished)).removeprefix("\ufeff"):
        yield last
