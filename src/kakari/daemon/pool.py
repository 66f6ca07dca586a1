"""Keep the workers alive and busy."""

import asyncio
from collections import Counter
from collections.abc import Coroutine
from typing import Any

from kakari.daemon.logs import Logger
from kakari.daemon.processes import Template, Worker
from kakari.daemon.scheduler import Scheduler
from kakari.daemon.settings import Settings
from kakari.protocol.errors import KakariError, SetupError
from kakari.protocol.messages import Message

_LONGEST_BACKOFF = 5.0


class Pool:
    def __init__(self, scheduler: Scheduler, counters: Counter[str], log: Logger) -> None:
        self.template: Template | None = None
        self.workers: list[Worker] = []
        self._scheduler, self._counters, self._log = scheduler, counters, log
        self._templates: set[Template] = set()
        self._tasks: set[asyncio.Task[None]] = set()
        self._deaths_in_a_row = 0

    async def load(self, settings: Settings) -> None:
        """Start new workers with these settings. The old ones serve until then, and stay if this raises."""
        template = Template(settings)
        self._templates.add(template)
        try:
            await template.load()
        except SetupError:
            self._discard(template)
            raise
        for warning in template.description["warnings"]:
            self._log.warning("left_out", reason=warning)
        self.template = template
        self._start(self._watch(template))
        self._start(self._keep_workers(template))
        self.dispatch()

    def dispatch(self) -> None:
        for worker in self.workers:
            if not worker.is_idle:
                continue
            if worker.template is not self.template:
                worker.dismiss()
            elif batch := self._scheduler.next_batch():
                worker.give(batch)

    def close(self) -> None:
        self.template = None
        for task in self._tasks:
            task.cancel()
        for template in list(self._templates):
            self._discard(template)

    async def _keep_workers(self, template: Template) -> None:
        await asyncio.gather(*(self._keep_worker(template) for _ in range(template.settings.workers)))
        self._discard(template)

    async def _keep_worker(self, template: Template) -> None:
        while template is self.template and not template.closed.is_set():
            worker = Worker(template, self._on_free)
            self.workers.append(worker)
            await worker.start()
            await worker.closed.wait()
            self.workers.remove(worker)
            if worker.batch or template is self.template:
                self._on_death(worker)
                await asyncio.sleep(_backoff(self._deaths_in_a_row))

    async def _watch(self, template: Template) -> None:
        """Without its template, no dead worker could be replaced."""
        await template.closed.wait()
        failures = 0
        while template is self.template:
            self._log.error("template_died")
            try:
                await self.load(template.settings)
            except SetupError as error:
                self._log.error("load_failed", reason=error.message)
                failures += 1
                await asyncio.sleep(min(failures, _LONGEST_BACKOFF))

    def _on_free(self, worker: Worker, reply: Message) -> None:
        batch, worker.batch = worker.batch, None
        if batch and "refusal" in reply:
            batch.refuse(KakariError(*reply["refusal"]))
        elif batch:
            if batch.slots:
                self._deaths_in_a_row = 0
            self._counters.update(sentences=len(batch.slots), sentence_errors=len(reply["failures"]))
            for (stage, code), count in Counter(map(tuple, reply["failures"])).items():
                self._log.warning("sentences_failed", stage=stage, code=code, count=count)
            batch.complete(reply["results"])
        self.dispatch()

    def _on_death(self, worker: Worker) -> None:
        cause = worker.cause_of_death()
        self._deaths_in_a_row += 1
        self._counters["worker_deaths"] += 1
        self._log.warning("worker_died", pid=worker.pid, stage=cause["stage"], code=cause["code"])
        if worker.batch:
            self._scheduler.retry(worker.batch, cause)
            self.dispatch()

    def _discard(self, template: Template) -> None:
        template.kill()
        self._templates.discard(template)

    def _start(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)


def _backoff(deaths_in_a_row: int) -> float:
    """One bad sentence costs two workers, so only a third death suggests a loop."""
    return 0 if deaths_in_a_row <= 2 else min(0.01 * 2.0 ** min(deaths_in_a_row, 16), _LONGEST_BACKOFF)
