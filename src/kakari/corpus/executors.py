"""Where shards run: local processes, or a Dask cluster, behind one interface."""

import multiprocessing
import os
import signal
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from multiprocessing.connection import Connection
from multiprocessing.connection import wait as wait_for_ends
from pathlib import Path
from typing import NamedTuple, TypeVar

from kakari.corpus.sharing import SharedFile, snapshot
from kakari.protocol.cores import usable_cores
from kakari.protocol.errors import KakariError

Key = TypeVar("Key")
Task = TypeVar("Task")
Result = TypeVar("Result")

_is_on_a_task = threading.Event()


class Workers(NamedTuple):
    executor: Executor
    size: int
    scratch: Path
    deliver: Callable[[SharedFile], None] | None = None  # to workers that cannot see `scratch`

    def share(self, path: Path) -> SharedFile:
        """Give every worker this file, or this model's folder, as it is now."""
        shared = snapshot(path, self.scratch)
        if self.deliver:
            self.deliver(shared)
        return shared

    def map(
        self, function: Callable[[Task], Result], tasks: Iterable[tuple[Key, Task]]
    ) -> Iterator[tuple[Key, Result]]:
        """Results as they finish. Only a few tasks are read ahead, so memory stays flat."""
        running: dict[Future[Result], Key] = {}

        def finished() -> Iterator[tuple[Key, Result]]:
            return ((running.pop(future), future.result()) for future in wait(running, None, FIRST_COMPLETED).done)

        try:
            for key, task in tasks:
                running[self.executor.submit(_attend, function, task)] = key
                if len(running) >= 2 * self.size:
                    yield from finished()
            while running:
                yield from finished()
        except BrokenExecutor as error:
            raise KakariError("stage_failed", "a worker process died; run the command again to resume") from error


@contextmanager
def start_workers(count: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    with tempfile.TemporaryDirectory(prefix="kakari-") as scratch:
        if scheduler:
            from kakari.corpus.cluster import connect

            with connect(scheduler) as cluster:
                yield Workers(cluster.executor, count or max(2, cluster.threads), Path(scratch), cluster.deliver)
            return
        count = count or usable_cores()
        theirs, lifeline = multiprocessing.Pipe(duplex=False)
        executor = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _follow_parent, (theirs,))
        try:
            with theirs, lifeline:
                yield Workers(executor, count, Path(scratch))
        finally:
            executor.shutdown(cancel_futures=True)


def _attend(function: Callable[[Task], Result], task: Task) -> Result:
    _is_on_a_task.set()
    try:
        return function(task)
    finally:
        _is_on_a_task.clear()


def _follow_parent(lifeline: Connection) -> None:
    """End quietly once the parent has died or given up. A pool would go on, and a slow stage's shard takes minutes."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    def watch() -> None:
        wait_for_ends([lifeline])
        parent = multiprocessing.parent_process()
        while parent and parent.is_alive() and not _is_on_a_task.wait(0.1):
            pass  # half a result would leave the pool waiting for the rest
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
