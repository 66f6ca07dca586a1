"""A job's input, which is read twice: to tell whether it is the same job, and to cut it."""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from kakari.protocol.errors import InputError
from kakari.text.files import OnBadLine, read_lines

_STANDARD_INPUT = Path("-")


class Source(NamedTuple):
    given: Path
    path: Path  # the same, or the copy of a pipe

    def lines(self, encoding: str | None, on_bad_line: OnBadLine) -> Iterator[str]:
        try:
            yield from read_lines(self.path, encoding, lambda error: on_bad_line(self._as_given(error)))
        except InputError as error:
            raise self._as_given(error) from error

    def _as_given(self, error: InputError) -> InputError:
        return InputError(error.message.replace(str(self.path), str(self.given), 1))


@contextmanager
def rereadable(files: Sequence[Path], scratch: Path) -> Iterator[list[Source]]:
    """Pipes are copied to the folder `scratch` for the while."""
    try:
        yield [
            Source(file, _copy(file, scratch / str(index)) if _is_stream(file) else file)
            for index, file in enumerate(files)
        ]
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _is_stream(file: Path) -> bool:
    return file == _STANDARD_INPUT or file.parent in (Path("/dev"), Path("/dev/fd")) or not file.is_file()


def _copy(file: Path, copy: Path) -> Path:
    copy.parent.mkdir(exist_ok=True)
    with open(0, "rb", closefd=False) if file == _STANDARD_INPUT else file.open("rb") as pipe, copy.open("wb") as kept:
        shutil.copyfileobj(pipe, kept)
    return copy
