"""The broker's end of a socket pair."""

import asyncio
import socket
from collections.abc import Callable

import msgpack

from kakari.protocol.messages import Message


class Channel(asyncio.Protocol):
    """A stream of msgpack messages from a child process."""

    transport: asyncio.Transport

    def __init__(self, on_message: Callable[[Message], None], on_close: Callable[[], None]) -> None:
        self._on_message, self._on_close = on_message, on_close
        self._unpacker = msgpack.Unpacker(max_buffer_size=0)

    async def open(self, end: socket.socket) -> None:
        await asyncio.get_running_loop().create_unix_connection(lambda: self, sock=end)

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        self.transport = transport

    def data_received(self, data: bytes) -> None:
        self._unpacker.feed(data)
        for message in self._unpacker:
            self._on_message(message)

    def connection_lost(self, exc: Exception | None) -> None:
        del self._unpacker  # its buffer is a megabyte or more, and we are part of a cycle that may linger
        self._on_close()
