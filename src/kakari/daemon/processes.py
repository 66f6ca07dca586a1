"""The broker's handles on a template and on its workers."""

import asyncio
import os
import pickle
import signal
import socket
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress

import msgpack

from kakari.daemon.jobs import Batch
from kakari.daemon.settings import Settings
from kakari.protocol.errors import SetupError
from kakari.protocol.messages import Message, pack
from kakari.protocol.sentence import StageError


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


class Template:
    """One loading of the settings and models. A fresh interpreter, since ZeroMQ does not survive a fork."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.description: Message = {}
        self.closed = asyncio.Event()
        self._control, theirs = socket.socketpair()
        with theirs:
            command = [sys.executable, "-P", "-m", "kakari.daemon.template", str(theirs.fileno())]
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=sys.stderr, pass_fds=[theirs.fileno()], start_new_session=True
            )

    async def load(self) -> None:
        answered = asyncio.Event()

        def on_message(message: Message) -> None:
            self.description = message
            answered.set()

        def on_close() -> None:
            self.closed.set()
            answered.set()

        if self._process.stdin:
            with suppress(BrokenPipeError), self._process.stdin as pipe:
                pickle.dump(self.settings, pipe)
        await Channel(on_message, on_close).open(self._control.dup())
        await answered.wait()
        if "stages" not in self.description:
            raise SetupError(self.description.get("error", "the process that loads the stages died"))

    def fork(self) -> socket.socket:
        """Ask for a worker, and return our end of its channel. If none starts, the channel just closes."""
        ours, theirs = socket.socketpair()
        with theirs, suppress(OSError):
            socket.send_fds(self._control, [b"."], [theirs.fileno()])
        return ours

    def kill(self) -> None:
        """End it and all its workers."""
        if self._process.returncode is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
        self._control.close()


class Worker:
    def __init__(self, template: Template, on_free: Callable[["Worker", Message], None]) -> None:
        self.template = template
        self.pid: int | None = None
        self.batch: Batch | None = None
        self.closed = asyncio.Event()
        self._on_free = on_free
        self._channel = Channel(self._on_message, self._on_close)
        self._stage: str | None = None
        self._deadline: asyncio.TimerHandle | None = None
        self._overran = False

    @property
    def is_idle(self) -> bool:
        return self.pid is not None and self.batch is None and not self._channel.transport.is_closing()

    async def start(self) -> None:
        await self._channel.open(self.template.fork())

    def give(self, batch: Batch) -> None:
        self.batch, self._stage = batch, None
        self._deadline = asyncio.get_running_loop().call_later(self.template.settings.deadline, self._overrun)
        # On a retry the worker names each stage as it starts, so that a death has one to blame.
        self._channel.transport.write(pack([batch.work, batch.attempts > 0]))

    def dismiss(self) -> None:
        self._channel.transport.close()

    def cause_of_death(self) -> StageError:
        if self._overran:
            message = f"no result within the deadline of {self.template.settings.deadline:g} seconds"
            return StageError(stage=self._stage, code="timeout", message=message)
        return StageError(stage=self._stage, code="stage_failed", message="the worker process died")

    def _on_message(self, message: Message) -> None:
        if "stage" in message:
            self._stage = message["stage"]
            return
        self.pid = message.get("pid", self.pid)
        self._cancel_deadline()
        self._on_free(self, message)

    def _on_close(self) -> None:
        self._cancel_deadline()
        self.closed.set()

    def _cancel_deadline(self) -> None:
        if self._deadline:
            self._deadline.cancel()

    def _overrun(self) -> None:
        self._overran = True
        if self.pid:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)
        self._channel.transport.abort()
