"""The broker's handles on a template and on its workers."""

import asyncio
import io
import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO

from kakari.daemon.channel import Channel
from kakari.daemon.jobs import Batch
from kakari.daemon.logs import STANDARD_ERROR, Outlet
from kakari.daemon.pace import Pace
from kakari.daemon.settings import Settings
from kakari.protocol.errors import SetupError
from kakari.protocol.messages import Message, pack
from kakari.protocol.sentence import StageError

_LONGEST_LINE = 1 << 16
_LAST_WORDS_SECONDS = 0.1
_GRACE_SECONDS = 1


class Template:
    """One loading of the settings and models. A fresh interpreter, since ZeroMQ does not survive a fork."""

    def __init__(self, settings: Settings, outlet: Outlet) -> None:
        self.settings = settings
        self.description: Message = {}
        self.pace = Pace(settings.deadline)
        self.has_forked = asyncio.Event()  # its first worker has come up, or failed to
        self.closed = asyncio.Event()
        self._control, theirs = socket.socketpair()
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-u", "-m", "kakari.daemon.template", str(theirs.fileno())],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=None if os.isatty(STANDARD_ERROR) else subprocess.STDOUT,  # for a progress bar, while it loads
                pass_fds=[theirs.fileno()],
                start_new_session=True,
            )
        self._forwarder = threading.Thread(target=_forward, args=[self._process.stdout, outlet], daemon=True)
        self._forwarder.start()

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
        await Channel(on_message, on_close).open(self._control)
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
            self._forwarder.join(_LAST_WORDS_SECONDS)


def _forward(pipe: IO[bytes], outlet: Outlet) -> None:
    """What plugins print goes the way of the log, so that they too are safe from its reader."""
    with io.TextIOWrapper(pipe, "utf-8", "replace") as text:
        while line := text.readline(_LONGEST_LINE):
            outlet.write(line.removesuffix("\n") + "\n")


class Worker:
    def __init__(self, template: Template, on_free: Callable[["Worker", Message], None]) -> None:
        self.template = template
        self.pid: int | None = None
        self.batch: Batch | None = None
        self.is_abandoned = False
        self.closed = asyncio.Event()
        self._on_free = on_free
        self._channel = Channel(self._on_message, self._on_close)
        self._stage: str | None = None
        self._deadline: asyncio.TimerHandle | None = None
        self._overran = False
        self._given = 0.0

    @property
    def is_up(self) -> bool:
        return self.pid is not None and not self._channel.transport.is_closing()

    @property
    def is_idle(self) -> bool:
        return self.is_up and self.batch is None

    @property
    def busy_for(self) -> float:
        return time.monotonic() - self._given

    async def start(self) -> None:
        await self._channel.open(self.template.fork())

    def give(self, batch: Batch) -> None:
        self.batch, self._stage, self._given = batch, None, time.monotonic()
        self._deadline = asyncio.get_running_loop().call_later(self.template.settings.deadline, self._overrun)
        # On a retry the worker names each stage as it starts, so that a death has one to blame.
        self._channel.transport.write(pack([batch.work, batch.attempts > 0]))

    def abandon(self) -> None:
        """Nobody waits for its batch. Most end by themselves in a moment; one that does not is cut short."""
        if not self.is_abandoned:
            self.is_abandoned = True
            self._cancel_deadline()
            self._deadline = asyncio.get_running_loop().call_later(_GRACE_SECONDS, self._overrun)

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
        self.pid, self.is_abandoned = message.get("pid", self.pid), False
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
