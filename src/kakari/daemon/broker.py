"""Answer every request exactly once."""

import time
from collections import Counter, deque
from collections.abc import Callable
from typing import NamedTuple

import zmq

from kakari import __version__
from kakari.daemon.gateway import Envelope, Gateway
from kakari.daemon.jobs import Job, Outcome
from kakari.daemon.logs import Logs
from kakari.daemon.pool import Pool
from kakari.daemon.scheduler import Scheduler
from kakari.protocol import messages
from kakari.protocol.errors import KakariError
from kakari.protocol.limits import LIMITS

_COUNTERS = ("requests", "refusals", "sentences", "sentence_errors", "worker_deaths", "reloads")
_LATENCIES_KEPT = 1024


class _Ticket(NamedTuple):
    """What it takes to answer a request."""

    envelope: Envelope
    request_id: object
    arrived: float


class Broker:
    def __init__(self, context: zmq.Context[zmq.Socket[bytes]], requests_per_client: int, logs: Logs) -> None:
        self.counters = Counter(dict.fromkeys(_COUNTERS, 0))
        self.scheduler = Scheduler(requests_per_client)
        self.pool = Pool(self.scheduler, self.counters, logs)
        self.gateway = Gateway(context, self._on_message, self._on_stall, self._on_gone)
        self.is_draining = False
        self.admits: Callable[[zmq.Frame], bool] = lambda _: True  # whether a message's sender may still ask
        self._log, self._outlet = logs.logger, logs.outlet
        self._started = time.monotonic()
        self._latencies: deque[float] = deque(maxlen=_LATENCIES_KEPT)
        self._tickets: dict[bytes, dict[Job, _Ticket]] = {}  # by client

    def refuse_unanswered(self) -> None:
        for job in list(self.scheduler.unanswered):
            job.end(KakariError("shutting_down", "the daemon stopped before it could finish this request"))

    def _on_message(self, envelope: Envelope, frames: list[zmq.Frame]) -> None:
        ticket = _Ticket(envelope, messages.read_id(frames[0].bytes), time.monotonic())
        self.counters["requests"] += 1
        try:
            if not self.admits(frames[0]):
                raise KakariError("bad_request", "this client's key has been revoked")
            if len(frames) != 1:
                raise KakariError("bad_request", f"a message is one frame, not {len(frames)}")
            request = messages.read_request(frames[0].bytes)
            if request.op == "status":
                self._answer(ticket, self._status())
            elif request.op == "cancel":
                self._answer(ticket, {"cancelled": self._cancel(envelope, request.ids)})
            else:
                self._accept(ticket, request)
        except KakariError as error:
            self._refuse(ticket, error)

    def _accept(self, ticket: _Ticket, request: messages.Request) -> None:
        if self.is_draining:
            raise KakariError("shutting_down", "the daemon is stopping")
        job = Job(ticket.envelope[0], request, self._on_end, self.pool.dispatch, lambda: self.pool.whole_words)
        self.scheduler.admit(job)
        self._tickets.setdefault(job.client, {})[job] = ticket
        self.pool.dispatch()

    def _cancel(self, envelope: Envelope, ids: list[object]) -> int:
        """The whole envelope must match, since a proxy's clients share one connection."""
        named, tickets = set(map(repr, ids)), self._tickets.get(envelope[0], {})  # an id need not be hashable
        jobs = [job for job, (sender, its_id, _) in tickets.items() if sender == envelope and repr(its_id) in named]
        self._withdraw(jobs, KakariError("cancelled", "the client cancelled this request"))
        return len(jobs)

    def _withdraw(self, jobs: list[Job], error: KakariError) -> None:
        for job in jobs:
            self.scheduler.withdraw(job, error)
        if jobs:
            self.pool.abandon_unwanted()
            self.pool.dispatch()

    def _on_end(self, job: Job, outcome: Outcome) -> None:
        self.scheduler.release(job)
        ticket = self._tickets[job.client].pop(job)
        if not self._tickets[job.client]:
            del self._tickets[job.client]
        if isinstance(outcome, KakariError):
            self._refuse(ticket, outcome)
            return
        self.gateway.reply(ticket.envelope, messages.pack_results(ticket.request_id, outcome))
        self._latencies.append(round(1000 * (time.monotonic() - ticket.arrived), 2))
        self._log.debug("answered", characters=job.characters, milliseconds=self._latencies[-1])

    def _answer(self, ticket: _Ticket, fields: messages.Message) -> None:
        reply = {"v": messages.VERSION, "id": ticket.request_id, "ok": True, **fields}
        self.gateway.reply(ticket.envelope, messages.pack(reply))

    def _refuse(self, ticket: _Ticket, error: KakariError) -> None:
        self.counters["refusals"] += 1
        self._log.debug("refused", code=error.code)
        self.gateway.reply(ticket.envelope, messages.pack_refusal(ticket.request_id, error))

    def _on_stall(self, client: bytes, is_stalled: bool) -> None:
        if is_stalled:
            self.scheduler.paused.add(client)
        else:
            self.scheduler.paused.discard(client)
            self.pool.dispatch()

    def _on_gone(self, client: bytes) -> None:
        """The replies go nowhere, unless it comes back under a name of its own choosing."""
        error = KakariError("shutting_down", "the connection was lost, and this request with it")
        self._withdraw(list(self._tickets.get(client, ())), error)

    def _state(self) -> str:
        if self.is_draining:
            return "stopping"
        if self.pool.template is None:
            return "loading"
        return "ready" if self.pool.live_workers else "recovering"

    def _status(self) -> messages.Message:
        loaded = self.pool.template.description if self.pool.template else {}
        latencies = sorted(self._latencies)
        return {
            "version": __version__,
            "state": self._state(),
            "uptime": round(time.monotonic() - self._started, 1),
            "stages": loaded.get("stages", {}),
            "models": loaded.get("models", {}),
            "limits": {**LIMITS, "queue": self.scheduler.requests_per_client},
            "workers": [{"pid": worker.pid, "busy": bool(worker.batch)} for worker in self.pool.live_workers],
            "counters": {
                **self.counters,
                "connections_refused": self.gateway.connections.refused,
                "log_lines_dropped": self._outlet.dropped_lines,
                "queued": len(self.scheduler.unanswered),
            },
            "latency_ms": {f"p{rank}": latencies[len(latencies) * rank // 100] for rank in (50, 90, 99) if latencies},
        }
