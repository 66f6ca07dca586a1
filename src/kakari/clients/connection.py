"""Requests to one or more daemons, each answered once however often it had to be sent.

One thread owns the sockets, so the plain and the asyncio client share all of this.
"""

import os
import socket
import threading
import time
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from pathlib import Path

import zmq

from kakari.clients.link import Link
from kakari.protocol.endpoints import default_endpoint
from kakari.protocol.errors import KakariError
from kakari.protocol.messages import VERSION, Message, pack

DEFAULT_TIMEOUT = 120.0
_FIRST_CONTACT_SECONDS = 3
_RESTART_SECONDS = 30
_TICK_SECONDS = 0.02
_WHY_LATE = "`kakari status` says whether the daemon is busy or still loading"


@dataclass
class _Pending:
    payload: bytes
    future: Future[Message] = field(default_factory=Future)
    started: float = field(default_factory=time.monotonic)
    link: Link | None = None
    refusal: KakariError | None = None


class Connection:
    def __init__(
        self,
        endpoints: str | Sequence[str] | None = None,
        timeout: float = DEFAULT_TIMEOUT,
        key: str | Path | None = None,
        server_key: str | Path | None = None,
    ) -> None:
        endpoints = (
            [endpoints] if isinstance(endpoints, str) else endpoints or named_endpoints() or [default_endpoint()]
        )
        self.window = len(endpoints) * max(8, 2 * (os.cpu_count() or 1))
        self._timeout = timeout
        self._context = zmq.Context()
        try:
            self._links = [Link(self._context, endpoint, key, server_key) for endpoint in endpoints]
        except KakariError:
            self._context.destroy(linger=0)
            raise
        self._ids = count(1)
        self._arrivals: deque[tuple[int, _Pending]] = deque()
        self._pending: dict[int, _Pending] = {}
        self._unsent: deque[int] = deque()
        self._cancelled: deque[int] = deque()
        self._last_advance = 0.0  # when the oldest request was last answered
        self._last_contact: float | None = None
        self._bell, self._ear = socket.socketpair()
        self._lock = threading.Lock()
        self._pid = os.getpid()
        self._thread = threading.Thread(target=self._run, name="kakari-connection", daemon=True)
        self._thread.start()

    def submit(self, request: Message) -> Future[Message]:
        if self._pid != os.getpid():
            raise KakariError("unreachable", "a client does not survive a fork: make one in each process")
        request_id = next(self._ids)
        pending = _Pending(pack({"v": VERSION, "id": request_id, **request}))
        pending.future.add_done_callback(partial(_note_if_cancelled, self._cancelled, request_id))
        with self._lock:
            if self._bell.fileno() < 0:
                raise KakariError("unreachable", "the client is closed")
            self._arrivals.append((request_id, pending))
            self._bell.send(b".")
        return pending.future

    def close(self) -> None:
        if self._pid == os.getpid():
            with self._lock, suppress(OSError), self._bell:
                self._bell.shutdown(socket.SHUT_WR)  # reaches the thread even if a forked child holds a copy
            if threading.current_thread() is not self._thread:
                self._thread.join()

    def _run(self) -> None:
        poller = zmq.Poller()
        for source in self._ear.fileno(), *(end for link in self._links for end in (link.socket, link.monitor)):
            poller.register(source, zmq.POLLIN)
        try:
            while self._turn(dict(poller.poll(int(1000 * _TICK_SECONDS) if self._pending else None))):
                pass
        finally:
            self._ear.close()
            self._pending.update(self._arrivals)
            for request_id in list(self._pending):
                self._settle(request_id, KakariError("unreachable", "the client is closed"))
            self._context.destroy(linger=0)

    def _turn(self, ready: dict[object, int]) -> bool:
        if self._ear.fileno() in ready and not self._ear.recv(4096):
            return False
        self._take_arrivals()
        for link in self._links:
            if link.is_up:
                self._last_contact = time.monotonic()
            for reply in link.replies() if link.socket in ready else ():
                self._on_reply(link, reply)
            if link.monitor in ready and link.has_dropped():
                for request_id in [key for key, pending in self._pending.items() if pending.link is link]:
                    self._take_back(request_id)
        self._give_up({**self._take_cancelled(), **dict(self._expired())})
        self._send()
        return True

    def _take_arrivals(self) -> None:
        while self._arrivals:
            request_id, self._pending[request_id] = self._arrivals.popleft()
            self._unsent.append(request_id)

    def _on_reply(self, link: Link, reply: Message) -> None:
        request_id = reply.get("id")
        if not isinstance(request_id, int) or request_id not in self._pending:
            return  # answered elsewhere, or given up
        error = None if reply["ok"] else KakariError(reply["error"]["code"], reply["error"]["message"])
        if error is None or error.code not in ("overloaded", "shutting_down"):
            link.recover()
            if request_id == next(iter(self._pending)):
                self._last_advance = time.monotonic()
            self._settle(request_id, error or reply)
        elif self._pending[request_id].link is link:
            link.back_off()
            self._pending[request_id].refusal = error
            self._take_back(request_id)

    def _send(self) -> None:
        while self._unsent:
            if pending := self._pending.get(self._unsent[0]):
                links = sorted((link for link in self._links if link.is_ready), key=lambda link: link.load)
                pending.link = next((link for link in links if link.send(pending.payload)), None)
                if pending.link is None:
                    return
            self._unsent.popleft()

    def _take_cancelled(self) -> dict[int, KakariError]:
        request_ids = [self._cancelled.popleft() for _ in range(len(self._cancelled))]
        self._take_arrivals()  # one may have been submitted and cancelled since this turn began
        return {key: KakariError("cancelled", "by the caller") for key in request_ids if key in self._pending}

    def _expired(self) -> Iterator[tuple[int, KakariError]]:
        now, is_down = time.monotonic(), not any(link.is_up for link in self._links)
        patience = _FIRST_CONTACT_SECONDS if self._last_contact is None else _RESTART_SECONDS
        for request_id, pending in self._pending.items():
            # Time behind our own earlier requests does not count, or a slow daemon would fail every long stream.
            is_late = now - max(pending.started, self._last_advance) > self._timeout
            if is_down and (is_late or now - max(pending.started, self._last_contact or 0) > patience):
                yield request_id, KakariError("unreachable", "; ".join(link.complaint for link in self._links))
            elif is_late:
                timeout = KakariError("timeout", f"no reply within {self._timeout:g} seconds; {_WHY_LATE}")
                yield request_id, pending.refusal or timeout
            else:
                return

    def _give_up(self, errors: dict[int, KakariError]) -> None:
        for link in self._links:
            if request_ids := [key for key in errors if self._pending[key].link is link]:
                link.cancel(request_ids)
        for request_id, error in errors.items():
            self._settle(request_id, error)

    def _take_back(self, request_id: int) -> None:
        self._unlink(self._pending[request_id])
        self._unsent.appendleft(request_id)

    def _settle(self, request_id: int, outcome: Message | KakariError) -> None:
        pending = self._pending.pop(request_id)
        self._unlink(pending)
        with suppress(InvalidStateError):  # the caller cancelled it
            if isinstance(outcome, KakariError):
                pending.future.set_exception(outcome)
            else:
                pending.future.set_result(outcome)

    @staticmethod
    def _unlink(pending: _Pending) -> None:
        if pending.link:
            pending.link.load -= 1
            pending.link = None


def _note_if_cancelled(cancelled: deque[int], request_id: int, future: Future[Message]) -> None:
    """Takes no lock, since the collector may call it anywhere. The thread looks at every tick."""
    if future.cancelled():
        cancelled.append(request_id)


def named_endpoints() -> list[str]:
    return os.environ.get("KAKARI_ENDPOINT", "").replace(",", " ").split()
