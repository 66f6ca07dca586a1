"""A request in progress, and the batches that it is cut into."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from kakari.daemon.supply import Supply
from kakari.plugins.work import Draft, Work
from kakari.protocol.errors import KakariError
from kakari.protocol.messages import Request, pack_array
from kakari.protocol.sentence import StageError
from kakari.text.endings import WholeWords

Kind = tuple[str, tuple[str, ...] | None]  # the operation and its stages, which a batch has in common
Outcome = bytes | KakariError  # the packed results, or why there are none


class Slot(NamedTuple):
    job: "Job"
    position: int
    draft: Draft


class Job:
    """Its text is split only as workers ask for it, and their results are never unpacked."""

    def __init__(
        self,
        client: bytes,
        request: Request,
        on_end: Callable[["Job", Outcome], None],
        on_more: Callable[[], None] = lambda: None,
        words: Callable[[], WholeWords] = WholeWords,
    ) -> None:
        self.client = client
        self.kind: Kind = request.op, request.stages
        self.characters, self.size = request.characters, request.size
        self.supply = Supply(request, on_more, words)
        self.has_ended = False
        self._on_end = on_end
        self._counts = [0] * len(request.texts)
        self._results: list[bytes] = []
        self._awaited = 0

    @property
    def is_handed_out(self) -> bool:
        return self.supply.is_exhausted or self.has_ended

    def take(self, budget: int) -> list[Slot]:
        slots: list[Slot] = []
        for text, draft in self.supply.take(budget):
            self._counts[text] += 1
            slots.append(Slot(self, len(self._results), draft))
            self._results.append(b"")
        self._awaited += len(slots)
        return slots

    def fill(self, position: int, packed: bytes) -> None:
        self._results[position] = packed
        self._awaited -= 1

    def end_if_complete(self) -> None:
        if self.supply.is_exhausted and not self._awaited and not self.has_ended:
            results = self._results
            if self.kind[0] == "analyze":
                sentences = iter(results)
                results = [pack_array(list(islice(sentences, count))) for count in self._counts]
            self.end(self.supply.failure or pack_array(results))

    def end(self, outcome: Outcome) -> None:
        if not self.has_ended:
            self.has_ended = True
            self._on_end(self, outcome)


@dataclass
class Batch:
    """Sentences for one worker. A job with none still goes, to have its stage names checked."""

    jobs: list[Job]
    slots: list[Slot]
    attempts: int = 0
    failed: tuple[StageError, ...] = ()

    @property
    def kind(self) -> Kind:
        return self.jobs[0].kind

    @property
    def is_wanted(self) -> bool:
        return not all(job.has_ended for job in self.jobs)

    @property
    def work(self) -> Work:
        return Work(*self.kind, [slot.draft for slot in self.slots], self.failed)

    def complete(self, results: list[bytes]) -> None:
        for slot, packed in zip(self.slots, results, strict=True):
            slot.job.fill(slot.position, packed)
        for job in self.jobs:
            job.end_if_complete()

    def refuse(self, error: KakariError) -> None:
        for job in self.jobs:
            job.end(error)
