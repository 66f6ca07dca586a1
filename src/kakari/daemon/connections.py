"""Who is connected. A ROUTER socket does not say, but its monitor reports descriptors, and so does each message."""

import asyncio
import socket
import struct
import sys
from collections.abc import Callable
from contextlib import suppress

import zmq

_REPORT = struct.Struct("=HI")  # the event, and its descriptor


class Connections:
    def __init__(self, router: zmq.Socket[bytes], on_gone: Callable[[bytes], None]) -> None:
        self.first_reserved = sys.maxsize  # see `Allowance`
        self.refused = 0
        self._router, self._on_gone = router, on_gone
        self._clients: dict[int, set[bytes]] = {}  # by descriptor; one that is reused at once may list its last owner
        address = f"inproc://connections-{id(self)}"
        router.monitor(address, zmq.EVENT_ACCEPTED | zmq.EVENT_DISCONNECTED)
        self._monitor = router.context.socket(zmq.PAIR)
        self._monitor.rcvhwm = 1
        self._monitor.connect(address)
        asyncio.get_running_loop().add_reader(self._monitor.fileno(), self._catch_up)
        self._catch_up()

    def is_still_here(self, client: bytes, message: zmq.Frame) -> bool:
        """Note which connection the client uses. Its messages may be read after it has left."""
        self._catch_up()  # first, or the leaving of the descriptor's last owner would be taken for this one's
        clients = self._clients.get(int(message.get(zmq.SRCFD)))
        if clients is not None:
            clients.add(client)
        return clients is not None

    def close(self) -> None:
        asyncio.get_running_loop().remove_reader(self._monitor.fileno())
        self._catch_up()  # libzmq's thread may be waiting to report, with a lock that the next line needs
        self._router.disable_monitor()
        self._monitor.close()

    def _catch_up(self) -> None:
        while int(self._monitor.get(zmq.EVENTS)) & zmq.POLLIN:
            event, descriptor = _REPORT.unpack(self._monitor.recv_multipart()[0])
            for client in self._clients.pop(descriptor, ()):
                self._on_gone(client)
            if event != zmq.EVENT_ACCEPTED:
                continue
            if descriptor < self.first_reserved:
                self._clients[descriptor] = set()
            else:
                self.refused += 1
                _hang_up(descriptor)


def _hang_up(descriptor: int) -> None:
    """libzmq owns the descriptor, and closes it when it sees the end."""
    with suppress(OSError):
        connection = socket.socket(fileno=descriptor)
        try:
            if connection.getsockname():  # a worker's channel, should it have the number by now, has no name
                connection.shutdown(socket.SHUT_RDWR)
        finally:
            connection.detach()
