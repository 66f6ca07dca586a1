"""The daemon's life: start, reload on SIGHUP, drain on SIGTERM."""

import asyncio
import os
import signal
import socket
import time
from collections.abc import Callable
from contextlib import closing, suppress

import zmq

from kakari.daemon.access import Listener
from kakari.daemon.broker import Broker
from kakari.daemon.logs import Logs
from kakari.daemon.settings import Settings
from kakari.protocol.errors import KakariError

_DRAIN_SECONDS = 60
_FLUSH_SECONDS = 2


def serve(read_settings: Callable[[], Settings]) -> None:
    """Run until told to stop. `read_settings` is called again at each reload."""
    with zmq.Context() as context:
        asyncio.run(Server(read_settings).run(context))


class Server:
    def __init__(self, read_settings: Callable[[], Settings]) -> None:
        self._read_settings = read_settings
        self._settings = read_settings()
        self._logs = Logs(self._settings.log_level)
        self._log = self._logs.logger
        self._reload_wanted, self._stop_wanted = asyncio.Event(), asyncio.Event()

    async def run(self, context: zmq.Context[zmq.Socket[bytes]]) -> None:
        loop = asyncio.get_running_loop()
        loop.add_signal_handler(signal.SIGHUP, self._reload_wanted.set)
        for stop in signal.SIGTERM, signal.SIGINT:
            loop.add_signal_handler(stop, self._stop_wanted.set)
        broker = Broker(context, self._settings.queue, self._log)
        with closing(broker.gateway), closing(Listener(broker.gateway.socket, self._settings)) as listener:
            broker.gateway.start()  # requests queue while the models load
            life = asyncio.create_task(self._load_and_reload(broker, listener))
            life.add_done_callback(lambda _: self._stop_wanted.set())
            with closing(broker.pool):
                await self._stop_wanted.wait()
                if life.done():
                    broker.refuse_unanswered()
                    life.result()
                await self._drain(broker)
                life.cancel()
        self._log.info("stopped", **broker.counters)

    async def _load_and_reload(self, broker: Broker, listener: Listener) -> None:
        await broker.pool.load(self._settings)
        self._log.info("ready", endpoint=listener.endpoint, workers=self._settings.workers, pid=os.getpid())
        _notify_systemd("READY=1")
        while await self._reload_wanted.wait():
            self._reload_wanted.clear()
            try:
                await self._reload(broker, listener)
            except KakariError as error:
                self._log.error("reload_failed", reason=error.message)

    async def _reload(self, broker: Broker, listener: Listener) -> None:
        settings = self._read_settings()
        client_keys = listener.read_client_keys(settings)
        await broker.pool.load(settings)
        listener.admit(client_keys)
        broker.scheduler.requests_per_client, self._logs.level = settings.queue, settings.log_level
        if (settings.bind, settings.secret_key) != (self._settings.bind, self._settings.secret_key):
            self._log.warning("restart_needed", reason="`bind` and `secret_key` are read only at the start")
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
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as notifier, suppress(OSError):
            notifier.sendto(state.encode(), f"\0{address[1:]}" if address.startswith("@") else address)
