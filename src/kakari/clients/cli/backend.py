"""Choose between a daemon and this process."""

import os
from collections.abc import Sequence
from pathlib import Path

import click

from kakari.clients.connection import Connection, named_endpoints
from kakari.clients.streaming import Backend
from kakari.protocol.endpoints import HAS_DEFAULT_ENDPOINT, default_endpoint, is_listening, socket_path
from kakari.protocol.errors import KakariError
from kakari.text.controls import harmless

_PROBE_SECONDS = 2


def warn(message: object) -> None:
    click.echo(harmless(f"kakari: {message}"), err=True)


def choose_backend(
    connect: Sequence[str], local: bool, config: Path | None, user_dictionary: Path | None = None
) -> Backend:
    flag = "--local" if local else "--config" if config else "--user-dictionary" if user_dictionary else None
    if connect and flag:
        raise click.UsageError(f"{flag} cannot go with --connect: a daemon has its own settings")
    if not flag and (connect or named_endpoints() or _default_daemon_answers()):
        if config_file := os.environ.get("KAKARI_CONFIG"):
            warn(f"KAKARI_CONFIG is ignored, since a daemon has its own settings; --local would use {config_file}")
        return Connection(connect)
    from kakari.clients.local import LocalBackend, with_user_dictionary
    from kakari.daemon.settings import load_settings

    return LocalBackend(with_user_dictionary(load_settings(config), user_dictionary), warn)


def _default_daemon_answers() -> bool:
    try:
        path = socket_path(default_endpoint()) if HAS_DEFAULT_ENDPOINT else None
        if not path or not is_listening(path):
            return False
        probe = Connection(timeout=_PROBE_SECONDS)
        try:
            return bool(probe.submit({"op": "status"}).result()["state"] != "stopping")
        finally:
            probe.close()
    except KakariError as error:
        warn(f"not using the daemon: {error}")
        return False
