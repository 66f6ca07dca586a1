"""The daemon's life: start, reload on SIGHUP, drain on SIGTERM."""

import asyncio
import os
import signal
import socket
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, closing, redirect_stderr, suppress

import zmq

from kakari.daemon.access import Listener
from kakari.daemon.broker import Broker
from kakari.daemon.logs import Logs
from kakari.daemon.settings import Settings

_DRAIN_SECONDS = 60
_FLUSH_SECONDS = 2
_SWITCH_SECONDS = 0.0005  # the longest that the loop waits, after each system call, for a thread that is splitting


def serve(read_settings: Callable[[], Settings]) -> None:
    """Run until told to stop. `read_settings` is called again at each reload."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    settings = read_settings()
    logs = Logs(settings.log_level)
    try:
        with (
            redirect_stderr(logs.outlet),  # asyncio's complaints must not block either
            closing(Listener(settings, logs.logger)) as listener,
            zmq.Context() as context,
        ):
            asyncio.run(Server(settings, read_settings, logs, listener).run(context))
    finally:
        logs.outlet.finish()


class Server:
    def __init__(
        self, settings: Settings, read_settings: Callable[[], Settings], logs: Logs, listener: Listener
    ) -> None:
        self._first_settings, self._read_settings = settings, read_settings
        self._logs, self._log, self._listener = logs, logs.logger, listener
        self._key_folder = settings.client_keys
        self._loading: asyncio.Task[None] | None = None
        self._has_started = False
        self._failure: Exception | None = None
        self._stop_wanted = asyncio.Event()

    async def run(self, context: zmq.Context[zmq.Socket[bytes]]) -> None:
        broker, loop = Broker(context, self._first_settings.queue, self._logs), asyncio.get_running_loop()
        broker.admits = self._listener.admits
        broker.gateway.connections.first_reserved = self._listener.allowance.first_reserved
        loop.add_signal_handler(signal.SIGHUP, self._reload, broker)
        for stop in signal.SIGTERM, signal.SIGINT:
            loop.add_signal_handler(stop, self._stop_wanted.set)
        with ExitStack() as cleanup:
            for close in broker.gateway.close, self._listener.stop_listening, broker.pool.close:
                cleanup.callback(close)
            self._listener.bind(broker.gateway.socket)
            broker.gateway.start()  # requests queue while the models load
            self._begin_loading(broker, self._first_settings)
            await self._stop_wanted.wait()
            if self._failure:
                broker.refuse_unanswered()
                raise self._failure
            await self._drain(broker)
            if self._loading:
                self._loading.cancel()
        self._log.info("stopped", **broker.counters)

    def _reload(self, broker: Broker) -> None:
        try:
            settings = self._read_settings()
        except Exception as error:
            self._listener.read_keys_again(self._key_folder)
            self._log.error("reload_failed", reason=str(error))
            return
        self._key_folder = settings.client_keys
        self._listener.read_keys_again(self._key_folder)
        self._begin_loading(broker, settings)

    def _begin_loading(self, broker: Broker, settings: Settings) -> None:
        """No limit could tell a slow load from one that hangs, so each goes on until a newer one takes its place."""
        if self._loading and self._loading.cancel():
            self._log.warning("load_superseded")
        self._loading = asyncio.create_task(self._load(broker, settings))

    async def _load(self, broker: Broker, settings: Settings) -> None:
        try:
            await broker.pool.load(settings)
        except Exception as error:
            if broker.pool.template:
                self._log.error("reload_failed", reason=str(error))
            else:
                self._failure = error
                self._stop_wanted.set()
            return
        broker.scheduler.requests_per_client, self._logs.level = settings.queue, settings.log_level
        if (settings.bind, settings.secret_key) != (self._first_settings.bind, self._first_settings.secret_key):
            self._log.warning("restart_needed", reason="`bind` and `secret_key` are read only at the start")
        if not self._has_started:
            self._has_started = True
            self._log.info("ready", endpoint=self._listener.endpoint, workers=settings.workers, pid=os.getpid())
            _notify_systemd("READY=1")
        if settings is not self._first_settings:
            broker.counters["reloads"] += 1
            self._log.info("reloaded", workers=settings.workers)

    async def _drain(self, broker: Broker) -> None:
        """Finish what was accepted. A second signal cuts this short."""
        self._log.info("stopping", queued=len(broker.scheduler.unanswered))
        _notify_systemd("STOPPING=1")
        broker.is_draining = True
        self._stop_wanted.clear()
        scheduler = broker.scheduler
        await self._wait_until(
            lambda: all(job.client in scheduler.paused for job in scheduler.unanswered), _DRAIN_SECONDS
        )
        await self._wait_until(lambda: not scheduler.unanswered and broker.gateway.is_flushed, _FLUSH_SECONDS)
        broker.refuse_unanswered()

    async def _wait_until(self, condition: Callable[[], bool], seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while not (condition() or self._stop_wanted.is_set() or time.monotonic() > deadline):
            await asyncio.sleep(0.02)


def _notify_systemd(state: str) -> None:
    if address := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as notifier:
            notifier.sendto(state.encode(), f"\0{address[1:]}" if address.startswith("@") else address)
