"""One daemon, as a client sees it: up or down, resting or ready."""

import os
import random
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import zmq

from kakari.protocol.errors import KakariError
from kakari.protocol.keys import read_key_pair, read_public_key
from kakari.protocol.messages import VERSION, Message, pack, unpack_reply

_REFUSED = zmq.EVENT_HANDSHAKE_FAILED_AUTH | zmq.EVENT_HANDSHAKE_FAILED_PROTOCOL | zmq.EVENT_HANDSHAKE_FAILED_NO_DETAIL
_SHORTEST_REST, _LONGEST_REST = 0.01, 1.0


class Link:
    def __init__(
        self,
        context: zmq.Context[zmq.Socket[bytes]],
        endpoint: str,
        key: str | Path | None,
        server_key: str | Path | None,
    ) -> None:
        self.is_up = False
        self.load = 0  # requests that await its reply
        self.complaint = f"no daemon answers at {endpoint}; `kakari serve` starts one"
        self._endpoint = endpoint
        self._rest, self._rest_until = _SHORTEST_REST, 0.0
        self.socket = socket = context.socket(zmq.DEALER)
        socket.immediate = True  # or requests would queue for a daemon that is down
        socket.ipv6 = "[" in endpoint
        socket.heartbeat_ivl, socket.heartbeat_timeout = 2_000, 10_000  # notices a machine that has vanished
        _use_keys(socket, key or os.environ.get("KAKARI_CLIENT_KEY"), server_key or os.environ.get("KAKARI_SERVER_KEY"))
        self.monitor = socket.get_monitor_socket(zmq.EVENT_HANDSHAKE_SUCCEEDED | zmq.EVENT_DISCONNECTED | _REFUSED)
        try:
            socket.connect(endpoint)
        except zmq.ZMQError as error:
            example = "ipc:///path/to/socket or tcp://127.0.0.1:5555"
            raise KakariError("unreachable", f"{endpoint!r} is not an endpoint such as {example}") from error

    @property
    def is_ready(self) -> bool:
        return self.is_up and time.monotonic() >= self._rest_until

    def send(self, payload: bytes) -> bool:
        try:
            self.socket.send(payload, zmq.NOBLOCK)
        except zmq.Again:
            return False
        self.load += 1
        return True

    def cancel(self, request_ids: list[int]) -> None:
        """If this does not get through, the daemon only works in vain."""
        with suppress(zmq.Again):
            self.socket.send(pack({"v": VERSION, "op": "cancel", "ids": request_ids}), zmq.NOBLOCK)

    def replies(self) -> Iterator[Message]:
        while int(self.socket.get(zmq.EVENTS)) & zmq.POLLIN:
            try:
                reply = unpack_reply(self.socket.recv())
            except ValueError:
                continue  # not a kakari daemon; the request will time out
            if isinstance(reply, dict) and "ok" in reply:
                yield reply

    def has_dropped(self) -> bool:
        """Take in the news of the connection. What was sent before a drop is lost."""
        dropped = False
        while self.monitor.poll(0):
            event = int.from_bytes(self.monitor.recv_multipart()[0][:2], sys.byteorder)
            self.is_up = event == zmq.EVENT_HANDSHAKE_SUCCEEDED
            dropped |= not self.is_up
            if event & _REFUSED:
                self.complaint = (
                    f"the handshake with {self._endpoint} failed; check the keys on both sides, or the daemon is full"
                )
        return dropped

    def back_off(self) -> None:
        if self.is_ready:  # a burst of refusals counts once
            self._rest_until = time.monotonic() + self._rest * random.uniform(0.5, 1.5)
            self._rest = min(2 * self._rest, _LONGEST_REST)

    def recover(self) -> None:
        self._rest = _SHORTEST_REST


def _use_keys(socket: zmq.Socket[bytes], key: Path | str | None, server_key: Path | str | None) -> None:
    if key and server_key:
        socket.curve_publickey, socket.curve_secretkey = read_key_pair(Path(key))
        socket.curve_serverkey = read_public_key(Path(server_key))
    elif key or server_key:
        raise KakariError("bad_request", "CURVE needs both the client's secret key and the daemon's public key")
