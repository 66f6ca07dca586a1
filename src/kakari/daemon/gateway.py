"""The ROUTER socket: requests in, replies out, and no client able to hold up another."""

import asyncio
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

import zmq

from kakari.daemon.connections import Connections
from kakari.protocol.limits import MAX_FRAME_BYTES

Envelope = list[bytes]  # the frames that lead a reply back; the first names the client

_MAX_ENVELOPE_FRAMES = 8
_TURN_SECONDS = 0.01
_RETRY_SECONDS = 0.005
_STALL_SECONDS = 120
_MAX_HELD_REPLIES = 100_000


@dataclass
class _Backlog:
    replies: deque[list[bytes]] = field(default_factory=deque)
    last_sent: float = field(default_factory=time.monotonic)


class Gateway:
    def __init__(
        self,
        context: zmq.Context[zmq.Socket[bytes]],
        on_message: Callable[[Envelope, list[zmq.Frame]], None],
        on_stall: Callable[[bytes, bool], None],
        on_gone: Callable[[bytes], None],
    ) -> None:
        self.socket = context.socket(zmq.ROUTER)
        self.socket.router_mandatory = True  # or a full pipe drops replies without a word
        self.socket.maxmsgsize = MAX_FRAME_BYTES
        self.socket.sndhwm = self.socket.rcvhwm = 32
        self.socket.linger = 2000
        self._on_message, self._on_stall, self._on_gone = on_message, on_stall, on_gone
        self.connections = Connections(self.socket, on_gone)
        self._backlogs: dict[bytes, _Backlog] = {}
        self._loop = asyncio.get_running_loop()
        self._will_read = False

    @property
    def is_flushed(self) -> bool:
        return not self._backlogs

    def start(self) -> None:
        self._loop.add_reader(self.socket.fileno(), self._read)
        self._read_soon()

    def close(self) -> None:
        self._loop.remove_reader(self.socket.fileno())
        self.connections.close()
        self.socket.close()

    def reply(self, envelope: Envelope, payload: bytes) -> None:
        client, frames = envelope[0], [*envelope, payload]
        if client not in self._backlogs:
            if self._send(frames):
                return
            self._backlogs[client] = _Backlog()
            self._on_stall(client, True)
            self._loop.call_later(_RETRY_SECONDS, self._flush, client)
        self._backlogs[client].replies.append(frames)

    def _flush(self, client: bytes) -> None:
        backlog = self._backlogs[client]
        while backlog.replies and self._send(backlog.replies[0]):
            backlog.replies.popleft()
            backlog.last_sent = time.monotonic()
        stalled_for = time.monotonic() - backlog.last_sent
        if backlog.replies and stalled_for < _STALL_SECONDS and len(backlog.replies) < _MAX_HELD_REPLIES:
            self._loop.call_later(min(_RETRY_SECONDS + stalled_for, 0.2), self._flush, client)
            return
        if backlog.replies:
            self._on_gone(client)
        del self._backlogs[client]
        self._on_stall(client, False)

    def _send(self, frames: list[bytes]) -> bool:
        """False if the client's pipe is full."""
        if self.socket.closed:
            return True
        self._read_soon()  # the descriptor signals edges, and a send can swallow one
        try:
            self.socket.send_multipart(frames, zmq.NOBLOCK, copy=False)
        except zmq.Again:
            return False
        except zmq.ZMQError as error:
            if error.errno != zmq.EHOSTUNREACH:
                raise
            self._loop.call_soon(self._on_gone, frames[0])
        return True

    def _read_soon(self) -> None:
        if not self._will_read:
            self._will_read = True
            self._loop.call_soon(self._read)

    def _read(self) -> None:
        self._will_read = False
        turn_ends = time.monotonic() + _TURN_SECONDS
        while not self.socket.closed and int(self.socket.get(zmq.EVENTS)) & zmq.POLLIN:
            self._read_soon()  # now, so that not even an exception leaves messages unread
            if time.monotonic() > turn_ends:
                return
            frames = self.socket.recv_multipart(zmq.NOBLOCK, copy=False)
            # REQ peers and proxies end their envelope with an empty frame; a bare DEALER has none.
            leading = [frame.bytes for frame in frames[:-1][:_MAX_ENVELOPE_FRAMES]]
            size = leading.index(b"") + 1 if b"" in leading else 1
            if self.connections.is_still_here(leading[0], frames[-1]):
                self._on_message(leading[:size], frames[size:])
