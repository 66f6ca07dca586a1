"""Keep the workers alive and busy."""

import asyncio
from collections import Counter
from collections.abc import Coroutine
from typing import Any

from kakari.daemon.jobs import Batch
from kakari.daemon.logs import Logs
from kakari.daemon.processes import Template, Worker
from kakari.daemon.scheduler import Scheduler
from kakari.daemon.settings import Settings
from kakari.protocol.errors import KakariError, SetupError
from kakari.protocol.messages import Message
from kakari.text.endings import WholeWords

_LONGEST_BACKOFF = 5.0
_RETRY_SECONDS = 0.5


class Pool:
    def __init__(self, scheduler: Scheduler, counters: Counter[str], logs: Logs) -> None:
        self.template: Template | None = None
        self.whole_words = WholeWords()
        self.workers: list[Worker] = []
        self._scheduler, self._counters, self._log = scheduler, counters, logs.logger
        self._outlet = logs.outlet
        self._templates: set[Template] = set()
        self._tasks: set[asyncio.Task[None]] = set()
        self._watcher: asyncio.Task[None] | None = None
        self._deaths_in_a_row = 0

    @property
    def live_workers(self) -> list[Worker]:
        return [worker for worker in self.workers if worker.is_up]

    async def load(self, settings: Settings) -> None:
        """Start new workers with these settings. The old ones serve until then, and stay if this raises."""
        template = await self._loaded(settings)
        if self._watcher:
            self._watcher.cancel()  # it may be loading the old settings again
        self._watcher = self._start(self._watch(template))
        self._adopt(template)
        await template.has_forked.wait()

    def dispatch(self) -> None:
        has_successor = any(worker.template is self.template for worker in self.live_workers)
        for worker in self.workers:
            if not worker.is_idle:
                continue
            if worker.template is not self.template and has_successor:
                worker.dismiss()
            elif batch := self._scheduler.next_batch(worker.template.pace.budget, self._may_retry()):
                worker.give(batch)

    def abandon_unwanted(self) -> None:
        for worker in self.workers:
            if worker.batch and not worker.batch.is_wanted:
                worker.abandon()

    def close(self) -> None:
        self.template = None
        for task in self._tasks:
            task.cancel()
        for template in list(self._templates):
            self._discard(template)

    def _may_retry(self) -> bool:
        """A retry may well hang until the deadline, so one worker is kept for other work."""
        retrying = sum(worker.batch.attempts > 0 for worker in self.workers if worker.batch)
        return retrying < max(1, len(self.live_workers) - 1)

    async def _loaded(self, settings: Settings) -> Template:
        try:
            template = Template(settings, self._outlet)
        except OSError as error:
            raise SetupError(f"cannot start the process that loads the stages: {error}") from error
        self._templates.add(template)
        try:
            await template.load()
        except BaseException:  # cancelling too
            self._discard(template)
            raise
        for warning in template.description["warnings"]:
            self._log.warning("left_out", reason=warning)
        return template

    def _adopt(self, template: Template) -> None:
        self.template = template
        self.whole_words = WholeWords(template.description["words"])
        self._start(self._keep_workers(template))

    async def _keep_workers(self, template: Template) -> None:
        await asyncio.gather(*(self._keep_worker(template) for _ in range(template.settings.workers)))
        self._discard(template)

    async def _keep_worker(self, template: Template) -> None:
        while template is self.template and not template.closed.is_set():
            worker = Worker(template, self._on_free)
            try:
                await worker.start()
            except OSError as error:
                self._log.warning("worker_not_started", reason=str(error))
                await asyncio.sleep(_RETRY_SECONDS)
                continue
            self.workers.append(worker)
            self.dispatch()  # it may have reported already
            await worker.closed.wait()
            self.workers.remove(worker)
            template.has_forked.set()
            if worker.is_abandoned:
                self.dispatch()
            elif worker.batch or template is self.template:
                self._on_death(worker)
                await asyncio.sleep(_backoff(self._deaths_in_a_row))
        template.has_forked.set()

    async def _watch(self, template: Template) -> None:
        """Without its template, no dead worker could be replaced."""
        failures = 0
        while await template.closed.wait():
            self._log.error("template_died")
            try:
                template = await self._loaded(template.settings)
            except SetupError as error:
                self._log.error("load_failed", reason=error.message)
                failures += 1
                await asyncio.sleep(min(failures, _LONGEST_BACKOFF))
            else:
                failures = 0
                self._adopt(template)

    def _on_free(self, worker: Worker, reply: Message) -> None:
        batch, worker.batch = worker.batch, None
        worker.template.has_forked.set()
        if batch and "refusal" in reply:
            batch.refuse(KakariError(*reply["refusal"]))
        elif batch:
            if batch.slots:
                self._deaths_in_a_row = 0
            self._note_time(worker, batch)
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
            self._note_time(worker, worker.batch)
            self.dispatch()

    def _note_time(self, worker: Worker, batch: Batch) -> None:
        worker.template.pace.record(batch, worker.busy_for)
        self._scheduler.charge(batch, worker.busy_for)

    def _discard(self, template: Template) -> None:
        template.kill()
        self._templates.discard(template)

    def _start(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task


def _backoff(deaths_in_a_row: int) -> float:
    """One bad sentence costs three workers, so only a fourth death suggests a loop."""
    return 0 if deaths_in_a_row <= 3 else min(0.01 * 2.0 ** min(deaths_in_a_row, 16), _LONGEST_BACKOFF)
