"""Bounded queues, served fairly: clients take turns, a batch each."""

import time
from collections import Counter, deque
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from kakari.daemon.jobs import Batch, Job, Kind
from kakari.plugins.work import BATCH_CHARACTERS, result_of
from kakari.protocol.errors import KakariError
from kakari.protocol.limits import MAX_REQUEST_CHARACTERS
from kakari.protocol.messages import pack
from kakari.protocol.sentence import StageError

CLIENT_CHARACTERS = 2 * MAX_REQUEST_CHARACTERS
FULL_CLIENTS = 8  # the whole daemon holds this many clients' worth
_SHORT_BATCH_CHARACTERS = 300
_SHORT_BATCH_SECONDS = 2
_BLAMELESS_ATTEMPTS = 4
_RETRY_TURN_SECONDS = 1


@dataclass
class _Queue:
    """What one client is waiting for."""

    jobs: deque[Job] = field(default_factory=deque)
    retries: deque[Batch] = field(default_factory=deque)
    retry_seconds: float = 0  # spent in this turn

    def __bool__(self) -> bool:
        return bool(self.jobs or self.retries)

    def drop_unwanted(self) -> None:
        while self.jobs and self.jobs[0].has_ended:
            self.jobs.popleft()
        while self.retries and not self.retries[0].is_wanted:
            self.retries.popleft()


class Scheduler:
    def __init__(self, requests_per_client: int) -> None:
        self.requests_per_client = requests_per_client
        self.unanswered: set[Job] = set()
        self.paused: set[bytes] = set()  # clients that are not reading their replies
        self._turns: dict[bytes, _Queue] = {}
        self._requests: Counter[bytes | None] = Counter()  # None holds the total
        self._characters: Counter[bytes | None] = Counter()
        self._hurry_until = 0.0

    def admit(self, job: Job) -> None:
        for owner, clients in (job.client, 1), (None, FULL_CLIENTS):
            if (
                self._requests[owner] >= clients * self.requests_per_client
                or self._characters[owner] + job.characters > clients * CLIENT_CHARACTERS
            ):
                queue = "the daemon's" if owner is None else "this connection's"
                raise KakariError("overloaded", f"{queue} queue is full; send the request again shortly")
        self._count(job, +1)
        self.unanswered.add(job)
        self._turns.setdefault(job.client, _Queue()).jobs.append(job)
        self._hurry_if_waiting(job)

    def release(self, job: Job) -> None:
        self._hurry_if_waiting(job)  # again, since behind a slow stage the wait itself outlasts the hurry
        self.unanswered.remove(job)
        self._count(job, -1)

    def withdraw(self, job: Job, error: KakariError) -> None:
        """End a job before its time, and let go of its text even if no worker is free to come upon it."""
        job.end(error)
        if job.client in self._turns:
            queue = self._turns[job.client]
            if job in queue.jobs:
                queue.jobs.remove(job)
            queue.drop_unwanted()
            if not queue:
                del self._turns[job.client]

    def next_batch(
        self, budget_for: Callable[[Kind], int] = lambda _: BATCH_CHARACTERS, may_retry: bool = True
    ) -> Batch | None:
        budget = _SHORT_BATCH_CHARACTERS if time.monotonic() < self._hurry_until else BATCH_CHARACTERS
        batch, served = Batch([], []), []
        for client, queue in self._turns.items():
            queue.drop_unwanted()
            if not queue:
                served.append(client)
            elif client in self.paused:
                continue
            elif queue.retries and may_retry:
                if not batch.jobs:
                    batch = queue.retries.popleft()
                    served.append(client)
                break
            elif queue.jobs and queue.jobs[0].supply.prepare():
                before = len(batch.jobs)
                budget = self._gather(queue.jobs, batch, min(budget, budget_for(queue.jobs[0].kind)))
                if len(batch.jobs) == before:
                    break
                served.append(client)
        for client in served:
            if queue := self._turns.pop(client):
                self._turns[client] = queue  # to the back of the line
        return batch if batch.jobs else None

    def retry(self, batch: Batch, error: StageError) -> None:
        """Its worker died. Try each sentence alone; one that fails again goes on without the stage to blame.

        A death gets one more try than a timeout, since it may have come from outside.
        """
        if not batch.attempts:
            with_sentences = {slot.job for slot in batch.slots}
            again = [Batch([slot.job], [slot], attempts=1) for slot in batch.slots]
            again += [Batch([job], [], attempts=1) for job in batch.jobs if job not in with_sentences]
        elif error["stage"] and (error["code"] == "timeout" or batch.attempts > 1):
            again = [replace(batch, failed=(*batch.failed, error))]
        elif batch.attempts < _BLAMELESS_ATTEMPTS:
            again = [replace(batch, attempts=batch.attempts + 1)]
        else:
            batch.complete([pack(result_of(batch.work.op, {**slot.draft, "errors": [error]})) for slot in batch.slots])
            return
        for single in again:
            if single.is_wanted:
                retries = self._turns.setdefault(single.jobs[0].client, _Queue()).retries
                retries.insert(0 if batch.attempts else len(retries), single)  # the oldest stays first

    def charge(self, batch: Batch, seconds: float) -> None:
        """Quick retries share a turn, or a client whose worker was killed would get one sentence to others' batches."""
        client = batch.jobs[0].client
        if batch.attempts and (queue := self._turns.get(client)):
            queue.retry_seconds += seconds
            del self._turns[client]
            if queue.retries and queue.retry_seconds < _RETRY_TURN_SECONDS:
                self._turns = {client: queue, **self._turns}
            else:
                self._turns[client], queue.retry_seconds = queue, 0

    @staticmethod
    def _gather(jobs: deque[Job], batch: Batch, budget: int) -> int:
        """The first job gives what fits. Others of its kind join only whole, so small requests share a batch."""
        while jobs:
            job = jobs[0]
            if not job.has_ended:
                if batch.jobs and (job.kind != batch.kind or job.size > budget or not job.supply.prepare()):
                    break
                batch.jobs.append(job)
                batch.slots += job.take(budget)
                budget -= job.size
            if not job.is_handed_out:
                return 0
            jobs.popleft()
        return budget

    def _hurry_if_waiting(self, job: Job) -> None:
        """While somebody waits on single sentences behind others, every batch is short, so a worker is soon free."""
        if job.size <= _SHORT_BATCH_CHARACTERS and self._requests[job.client] == 1 < self._requests[None]:
            self._hurry_until = time.monotonic() + _SHORT_BATCH_SECONDS

    def _count(self, job: Job, sign: int) -> None:
        for owner in job.client, None:
            self._requests[owner] += sign
            self._characters[owner] += sign * job.characters
            if not self._requests[owner]:
                del self._requests[owner], self._characters[owner]
