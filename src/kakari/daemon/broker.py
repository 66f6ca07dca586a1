"""Answer every request exactly once."""

import time
from collections import Counter, deque
from functools import partial

import zmq

from kakari import __version__
from kakari.daemon.gateway import Envelope, Gateway
from kakari.daemon.jobs import Job, Outcome
from kakari.daemon.logs import Logger
from kakari.daemon.pool import Pool
from kakari.daemon.scheduler import Scheduler
from kakari.protocol import messages
from kakari.protocol.errors import KakariError
from kakari.protocol.limits import LIMITS

_COUNTERS = ("requests", "refusals", "sentences", "sentence_errors", "worker_deaths", "reloads")
_LATENCIES_KEPT = 1024


class Broker:
    def __init__(self, context: zmq.Context[zmq.Socket[bytes]], requests_per_client: int, log: Logger) -> None:
        self.counters = Counter(dict.fromkeys(_COUNTERS, 0))
        self.scheduler = Scheduler(requests_per_client)
        self.pool = Pool(self.scheduler, self.counters, log)
        self.gateway = Gateway(context, self._on_message, self._on_stall, self._on_gone)
        self.is_draining = False
        self._log = log
        self._started = time.monotonic()
        self._latencies: deque[float] = deque(maxlen=_LATENCIES_KEPT)

    def refuse_unanswered(self, client: bytes | None = None) -> None:
        for job in list(self.scheduler.unanswered):
            if client in (None, job.client):
                job.end(KakariError("shutting_down", "the daemon stopped before it could finish this request"))

    def _on_message(self, envelope: Envelope, frames: list[bytes]) -> None:
        request_id = messages.read_id(frames[0])
        self.counters["requests"] += 1
        try:
            if len(frames) != 1:
                raise KakariError("bad_request", f"a message is one frame, not {len(frames)}")
            request = messages.read_request(frames[0])
            if request.op == "status":
                status = {"v": messages.VERSION, "id": request_id, "ok": True, **self._status()}
                self.gateway.reply(envelope, messages.pack(status))
                return
            if self.is_draining:
                raise KakariError("shutting_down", "the daemon is stopping")
            on_end = partial(self._on_end, envelope, request_id, time.monotonic())
            self.scheduler.admit(Job(envelope[0], request, on_end))
            self.pool.dispatch()
        except KakariError as error:
            self._refuse(envelope, request_id, error)

    def _on_end(self, envelope: Envelope, request_id: object, arrived: float, job: Job, outcome: Outcome) -> None:
        self.scheduler.release(job)
        if isinstance(outcome, KakariError):
            self._refuse(envelope, request_id, outcome)
            return
        self.gateway.reply(envelope, messages.pack_results(request_id, outcome))
        self._latencies.append(round(1000 * (time.monotonic() - arrived), 2))
        self._log.debug("answered", characters=job.characters, milliseconds=self._latencies[-1])

    def _refuse(self, envelope: Envelope, request_id: object, error: KakariError) -> None:
        self.counters["refusals"] += 1
        self._log.debug("refused", code=error.code)
        self.gateway.reply(envelope, messages.pack_refusal(request_id, error))

    def _on_stall(self, client: bytes, is_stalled: bool) -> None:
        if is_stalled:
            self.scheduler.paused.add(client)
        else:
            self.scheduler.paused.discard(client)
            self.pool.dispatch()

    def _on_gone(self, client: bytes) -> None:
        if self.scheduler.has_work_for(client):
            self.refuse_unanswered(client)  # the replies go nowhere, but the work is dropped

    def _status(self) -> messages.Message:
        loaded = self.pool.template.description if self.pool.template else {}
        latencies = sorted(self._latencies)
        return {
            "version": __version__,
            "state": "stopping" if self.is_draining else "ready" if loaded else "loading",
            "uptime": round(time.monotonic() - self._started, 1),
            "stages": loaded.get("stages", {}),
            "models": loaded.get("models", {}),
            "limits": {**LIMITS, "queue": self.scheduler.requests_per_client},
            "workers": [{"pid": worker.pid, "busy": bool(worker.batch)} for worker in self.pool.workers if worker.pid],
            "counters": {**self.counters, "queued": len(self.scheduler.unanswered)},
            "latency_ms": {f"p{rank}": latencies[len(latencies) * rank // 100] for rank in (50, 90, 99) if latencies},
        }
