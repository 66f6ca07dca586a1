"""Logs for a person on a terminal, and JSON lines elsewhere. They never hold the users' text."""

import io
import os
import select
import threading
from collections import deque

import structlog
from structlog.typing import EventDict, FilteringBoundLogger, Processor, WrappedLogger

from kakari.daemon.settings import LOG_LEVELS

Logger = FilteringBoundLogger

STANDARD_ERROR = 2
_MOST_BYTES_HELD = 1 << 20
_LAST_WORDS_SECONDS = 1


class Outlet(io.TextIOBase):
    """A stream that never raises or blocks: a thread does the writing, and what cannot be written is counted."""

    def __init__(self, descriptor: int) -> None:
        self.dropped_lines = 0
        self._descriptor = descriptor
        self._waiting: deque[bytes] = deque()
        self._bytes_held = 0
        self._changed = threading.Condition()
        threading.Thread(target=self._write_forever, name="kakari-log", daemon=True).start()

    def write(self, text: str) -> int:
        data = text.encode(errors="backslashreplace")
        with self._changed:
            if self._bytes_held + len(data) > _MOST_BYTES_HELD:
                self.dropped_lines += data.count(b"\n")
            else:
                self._waiting.append(data)
                self._bytes_held += len(data)
                self._changed.notify_all()
        return len(text)

    def finish(self) -> None:
        """Give the last lines a moment to get out."""
        with self._changed:
            self._changed.wait_for(lambda: not self._bytes_held, _LAST_WORDS_SECONDS)

    def _write_forever(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting)
                data = self._waiting.popleft()
            unwritten = self._send(data)
            with self._changed:
                self.dropped_lines += unwritten.count(b"\n")
                self._bytes_held -= len(data)
                self._changed.notify_all()

    def _send(self, data: bytes) -> bytes:
        """Returns what could not be written."""
        while data:
            try:
                data = data[os.write(self._descriptor, data) :]
            except BlockingIOError:  # whoever shares the descriptor has made it non-blocking
                select.select([], [self._descriptor], [])
            except OSError:
                break
        return data


class Logs:
    """The level can change while the daemon runs."""

    def __init__(self, level: str) -> None:
        self.level = level
        self.outlet = Outlet(STANDARD_ERROR)
        renderer: Processor = structlog.processors.JSONRenderer(ensure_ascii=False)
        if os.isatty(STANDARD_ERROR):
            renderer = structlog.dev.ConsoleRenderer(colors=not os.environ.get("NO_COLOR"))
        stamp = structlog.processors.TimeStamper(fmt="iso")
        processors: list[Processor] = [self._filter, structlog.processors.add_log_level, stamp, renderer]
        lines = structlog.WriteLogger(self.outlet)  # type: ignore[arg-type]
        self.logger: Logger = structlog.wrap_logger(lines, processors).bind()

    def _filter(self, _: WrappedLogger, level: str, event: EventDict) -> EventDict:
        if LOG_LEVELS.index(level) < LOG_LEVELS.index(self.level):
            raise structlog.DropEvent
        return event
