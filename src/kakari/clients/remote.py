"""The client of a running daemon."""

from collections.abc import Sequence
from pathlib import Path

from kakari.clients.blocking import BlockingClient
from kakari.clients.connection import DEFAULT_TIMEOUT, Connection


class Client(BlockingClient):
    """Talks to the daemon at `endpoint`: by default `KAKARI_ENDPOINT`, or the one that `kakari serve` starts.

    Given several endpoints, it spreads its work over them. It resends what a daemon lost, and gives a
    request up after `timeout` seconds, which start anew when its oldest is answered. `key` and `server_key`
    are the files for CURVE. Threads may share it.
    """

    def __init__(
        self,
        endpoint: str | Sequence[str] | None = None,
        *,
        timeout: float = DEFAULT_TIMEOUT,
        key: str | Path | None = None,
        server_key: str | Path | None = None,
    ) -> None:
        super().__init__(Connection(endpoint, timeout, key, server_key))
