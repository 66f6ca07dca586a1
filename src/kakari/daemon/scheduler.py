"""Bounded queues, served fairly: clients take turns, a batch each."""

import time
from collections import Counter, deque
from dataclasses import replace

from kakari.daemon.jobs import Batch, Job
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


class Scheduler:
    def __init__(self, requests_per_client: int) -> None:
        self.requests_per_client = requests_per_client
        self.unanswered: set[Job] = set()
        self.paused: set[bytes] = set()  # clients that are not reading their replies
        self._turns: dict[bytes, deque[Job]] = {}
        self._retries: deque[Batch] = deque()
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
        self._turns.setdefault(job.client, deque()).append(job)
        if job.characters <= _SHORT_BATCH_CHARACTERS and self._requests[job.client] == 1 < self._requests[None]:
            # Somebody is waiting on single sentences behind others: keep every batch short, so a worker is soon free.
            self._hurry_until = time.monotonic() + _SHORT_BATCH_SECONDS

    def release(self, job: Job) -> None:
        self.unanswered.remove(job)
        self._count(job, -1)

    def has_work_for(self, client: bytes) -> bool:
        return client in self._requests

    def next_batch(self) -> Batch | None:
        if self._retries:
            return self._retries.popleft()
        budget = _SHORT_BATCH_CHARACTERS if time.monotonic() < self._hurry_until else BATCH_CHARACTERS
        batch, served = Batch([], []), []
        for client, jobs in self._turns.items():
            if client in self.paused:
                continue
            before = len(batch.jobs)
            budget = self._gather(jobs, batch, budget)
            if jobs and len(batch.jobs) == before:
                break
            served.append(client)
        for client in served:
            if jobs := self._turns.pop(client):
                self._turns[client] = jobs  # to the back of the line
        return batch if batch.jobs else None

    def retry(self, batch: Batch, error: StageError) -> None:
        """Its worker died. Try each sentence alone; one that fails again goes on without the stage to blame."""
        if not batch.attempts:
            alone = [Batch([slot.job], [slot], attempts=1) for slot in batch.slots]
            self._retries += [*alone, replace(batch, slots=[], attempts=1)]
        elif error["stage"]:
            self._retries.append(replace(batch, failed=(*batch.failed, error)))
        elif batch.attempts < _BLAMELESS_ATTEMPTS:
            self._retries.append(replace(batch, attempts=batch.attempts + 1))
        else:
            batch.complete([pack(result_of(batch.work.op, {**slot.draft, "errors": [error]})) for slot in batch.slots])

    @staticmethod
    def _gather(jobs: deque[Job], batch: Batch, budget: int) -> int:
        """The first job gives what fits. Others of its kind join only whole, so small requests share a batch."""
        while jobs:
            job = jobs[0]
            if not job.has_ended:
                if batch.jobs and (job.kind != batch.jobs[0].kind or job.characters > budget):
                    break
                batch.jobs.append(job)
                batch.slots += job.take(budget)
                budget -= job.characters
            if not job.is_handed_out:
                return 0
            jobs.popleft()
        return budget

    def _count(self, job: Job, sign: int) -> None:
        for owner in job.client, None:
            self._requests[owner] += sign
            self._characters[owner] += sign * job.characters
            if not self._requests[owner]:
                del self._requests[owner], self._characters[owner]
