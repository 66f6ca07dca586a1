"""Standard streams that are closed, or that fail."""

import errno
import io
import os
import sys
from contextlib import suppress
from typing import Any


class _Forgiving(io.FileIO):
    """A complaint that nobody can read is no reason to stop the work."""

    def write(self, data: Any) -> int:
        with suppress(OSError):
            return super().write(data) or len(data)
        return len(data)


def prepare() -> list[str]:
    """Returns the names of those that are closed. Their descriptors are filled, or our first sockets would get them."""
    closed = []
    if sys.stdin is None:
        sys.stdin = _stand_in(0, os.O_WRONLY, "r")  # the wrong way round, so that using it still fails
        closed.append("input")
    if sys.stdout is None:
        sys.stdout = _stand_in(1, os.O_RDONLY, "w")
        closed.append("output")
    if sys.stderr is None:
        sys.stderr = _stand_in(2, os.O_WRONLY, "w")
    elif not sys.stderr.isatty():
        file = _Forgiving(2, "w", closefd=False)
        sys.stderr = io.TextIOWrapper(file, sys.stderr.encoding, "backslashreplace", write_through=True)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # whatever the locale, as the formats are
    return closed


def explain(error: Exception, closed: list[str]) -> str:
    is_the_cause = closed and getattr(error, "errno", None) == errno.EBADF
    return f"standard {' or '.join(closed)} is closed" if is_the_cause else str(error)


def drop_unwritable_output() -> None:
    """Python would try again as it exits, and print an exception."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _stand_in(descriptor: int, flags: int, mode: str) -> io.TextIOWrapper:
    opened = os.open(os.devnull, flags)
    if opened != descriptor:
        os.dup2(opened, descriptor)
        os.close(opened)
    os.set_inheritable(descriptor, True)
    return io.TextIOWrapper(open(descriptor, f"{mode}b", closefd=False), "utf-8", "backslashreplace")
