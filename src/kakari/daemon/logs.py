"""Logs for a person on a terminal, and JSON lines elsewhere. They never hold the users' text."""

import os
import sys

import structlog
from structlog.typing import EventDict, FilteringBoundLogger, Processor, WrappedLogger

from kakari.daemon.settings import LOG_LEVELS

Logger = FilteringBoundLogger


class Logs:
    """The level can change while the daemon runs."""

    def __init__(self, level: str) -> None:
        self.level = level
        renderer: Processor = structlog.processors.JSONRenderer(ensure_ascii=False)
        if sys.stderr.isatty():
            renderer = structlog.dev.ConsoleRenderer(colors=not os.environ.get("NO_COLOR"))
        stamp = structlog.processors.TimeStamper(fmt="iso")
        processors: list[Processor] = [self._filter, structlog.processors.add_log_level, stamp, renderer]
        self.logger: Logger = structlog.wrap_logger(structlog.PrintLogger(sys.stderr), processors).bind()

    def _filter(self, _: WrappedLogger, level: str, event: EventDict) -> EventDict:
        if LOG_LEVELS.index(level) < LOG_LEVELS.index(self.level):
            raise structlog.DropEvent
        return event
