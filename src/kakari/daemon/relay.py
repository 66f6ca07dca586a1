"""Accept ipc clients in libzmq's place, where descriptors are too few to let it: the excess waits its turn."""

import asyncio
import socket
import tempfile
import threading
from contextlib import suppress

_CHUNK_BYTES = 1 << 16
_RETRY_SECONDS = 0.1
_FLUSH_SECONDS = 2


class Relay:
    """Copies bytes between each client of `endpoint` and `inner_endpoint`, which is for libzmq to bind."""

    def __init__(self, endpoint: str, most_clients: int) -> None:
        name = endpoint.removeprefix("ipc://")
        self._listener = socket.socket(socket.AF_UNIX)
        self._listener.bind(f"\0{name[1:]}" if name.startswith("@") else name)
        self._listener.listen(socket.SOMAXCONN)
        self._listener.setblocking(False)
        self._folder = tempfile.TemporaryDirectory(prefix="kakari-", ignore_cleanup_errors=True)
        self._inner_path = f"{self._folder.name}/socket"
        self.inner_endpoint = f"ipc://{self._inner_path}"
        self._room = asyncio.Semaphore(most_clients)
        self._clients: set[asyncio.Task[None]] = set()
        # A loop of its own, since the last replies leave after the broker's has ended.
        self._loop = asyncio.new_event_loop()
        self._accepting = self._loop.create_task(self._accept_until_cancelled())
        self._thread = threading.Thread(target=self._loop.run_until_complete, args=[self._accepting], daemon=True)

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        """Call it once libzmq has let go of its connections, so that what it wrote is passed on."""
        if self._thread.is_alive():
            self._loop.call_soon_threadsafe(self._accepting.cancel)
            self._thread.join()
        self._listener.close()
        self._folder.cleanup()

    async def _accept_until_cancelled(self) -> None:
        with suppress(asyncio.CancelledError):
            while await self._room.acquire():
                task = asyncio.create_task(self._serve(await self._accept()))
                self._clients.add(task)
                task.add_done_callback(self._clients.discard)
        if self._clients:
            await asyncio.wait(self._clients, timeout=_FLUSH_SECONDS)

    async def _accept(self) -> socket.socket:
        while True:
            with suppress(OSError):
                return (await self._loop.sock_accept(self._listener))[0]
            await asyncio.sleep(_RETRY_SECONDS)

    async def _serve(self, client: socket.socket) -> None:
        with suppress(OSError), client, socket.socket(socket.AF_UNIX) as inner:
            inner.connect(self._inner_path)
            inner.setblocking(False)
            await asyncio.gather(self._copy(client, inner), self._copy(inner, client))
        self._room.release()

    async def _copy(self, source: socket.socket, destination: socket.socket) -> None:
        with suppress(OSError):
            while data := await self._loop.sock_recv(source, _CHUNK_BYTES):
                await self._loop.sock_sendall(destination, data)
        with suppress(OSError):
            destination.shutdown(socket.SHUT_RDWR)  # which ends the other direction too
