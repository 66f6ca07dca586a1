"""The stages in this process, behind the same methods as a daemon."""

import threading
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path

from kakari.clients.blocking import BlockingClient
from kakari.daemon.settings import Settings, load_settings
from kakari.plugins.work import Draft, Work, drafts_of
from kakari.protocol.messages import VERSION, Message, check_request


class LocalBackend:
    window = 1

    def __init__(self, settings: Settings, warn: Callable[[str], None]) -> None:
        self._pipeline = settings.pipeline(warn)
        self._lock = threading.Lock()  # a stage is promised one batch at a time

    def submit(self, request: Message) -> Future[Message]:
        checked = check_request({"v": VERSION, **request})
        drafts = list(drafts_of(checked))
        with self._lock:
            results = self._pipeline.run(Work(checked.op, checked.stages, [draft for _, draft in drafts]))
        by_text: list[list[Draft]] = [[] for _ in checked.texts]
        for (index, _), result in zip(drafts, results, strict=True):
            by_text[index].append(result)
        reply: Future[Message] = Future()
        reply.set_result({"results": by_text if checked.op == "analyze" else results})
        return reply

    def close(self) -> None:
        """There is nothing to release but memory."""


class Analyzer(BlockingClient):
    """Needs no daemon. It reads the settings that a daemon would, and loads each stage when first asked for."""

    def __init__(self, config: str | Path | None = None) -> None:
        settings = load_settings(Path(config) if config else None)
        super().__init__(LocalBackend(settings, lambda message: warnings.warn(message, RuntimeWarning, stacklevel=2)))
