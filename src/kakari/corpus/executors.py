"""Where shards run: local processes, or a Dask cluster, behind one interface."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from kakari.protocol.errors import KakariError

Key = TypeVar("Key")
Task = TypeVar("Task")
Result = TypeVar("Result")


class Workers(NamedTuple):
    executor: Executor
    size: int

    def map(
        self, function: Callable[[Task], Result], tasks: Iterable[tuple[Key, Task]]
    ) -> Iterator[tuple[Key, Result]]:
        """Results as they finish. Only a few tasks are read ahead, so memory stays flat."""
        running: dict[Future[Result], Key] = {}

        def finished() -> Iterator[tuple[Key, Result]]:
            return ((running.pop(future), future.result()) for future in wait(running, None, FIRST_COMPLETED).done)

        try:
            for key, task in tasks:
                running[self.executor.submit(function, task)] = key
                if len(running) >= 2 * self.size:
                    yield from finished()
            while running:
                yield from finished()
        except BrokenExecutor as error:
            raise KakariError("stage_failed", "a worker process died; run the command again to resume") from error


@contextmanager
def start_workers(count: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    if scheduler:
        from distributed import Client

        try:
            client = Client(scheduler, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise KakariError("unreachable", f"no Dask scheduler answers at {scheduler}") from error
        with client:
            yield Workers(client.get_executor(pure=False), count or max(2, sum(client.nthreads().values())))
        return
    count = count or os.cpu_count() or 1
    executor = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _follow_parent)
    try:
        yield Workers(executor, count)
    finally:
        executor.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    """End with the parent, quietly: a pool's workers outlive one that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
