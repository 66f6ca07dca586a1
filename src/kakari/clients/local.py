"""The stages in this process, behind the same methods as a daemon."""

import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path
from typing import Any

from kakari.clients.blocking import BlockingClient
from kakari.daemon.settings import Settings, load_settings
from kakari.plugins.work import BATCH_CHARACTERS, SENTENCE_OVERHEAD, Draft, Work, drafts_of
from kakari.protocol.messages import VERSION, Message, Request, check_request


class LocalBackend:
    window = 1

    def __init__(self, settings: Settings, warn: Callable[[object], None]) -> None:
        self.pipeline = settings.pipeline(warn)
        self._lock = threading.Lock()  # a stage is promised one batch at a time

    def submit(self, request: Message) -> Future[Message]:
        checked = check_request({"v": VERSION, **request})
        reply: Future[Message] = Future()
        reply.set_result({"state": "ready"} if checked.op == "status" else {"results": self._results(checked)})
        return reply

    def _results(self, request: Request) -> list[Any]:
        with self._lock:  # splitting needs the user's words, which are loaded with the stages
            self.pipeline.loaded_plan(Work(request.op, request.stages, []))
        drafts = list(drafts_of(request, self.pipeline.whole_words))
        results = []
        for batch in _batches([draft for _, draft in drafts]):
            with self._lock:
                results += self.pipeline.run(Work(request.op, request.stages, batch))
        by_text: list[list[Draft]] = [[] for _ in request.texts]
        for (index, _), result in zip(drafts, results, strict=True):
            by_text[index].append(result)
        return by_text if request.op == "analyze" else results

    def close(self) -> None:
        """There is nothing to release but memory."""


def _batches(drafts: list[Draft]) -> Iterator[list[Draft]]:
    start = size = 0
    for stop, draft in enumerate(drafts):
        if size > 2 * BATCH_CHARACTERS:
            yield drafts[start:stop]
            start, size = stop, 0
        size += len(draft["text"]) + SENTENCE_OVERHEAD
    yield drafts[start:]


def with_user_dictionary(settings: Settings, path: str | Path | None) -> Settings:
    """Add one to those that the config file names."""
    if path is None:
        return settings
    table = settings.stages.get("morphology", {})
    named = table.get("user_dictionary", [])
    paths = [*(named if isinstance(named, list) else [named]), str(Path(path).absolute())]
    return replace(settings, stages={**settings.stages, "morphology": {**table, "user_dictionary": paths}})


class Analyzer(BlockingClient):
    """Needs no daemon. It reads the settings that a daemon would, and loads each stage when first asked for."""

    def __init__(self, config: str | Path | None = None, *, user_dictionary: str | Path | None = None) -> None:
        settings = with_user_dictionary(load_settings(Path(config) if config else None), user_dictionary)
        super().__init__(
            LocalBackend(settings, lambda message: warnings.warn(str(message), RuntimeWarning, stacklevel=2))
        )
