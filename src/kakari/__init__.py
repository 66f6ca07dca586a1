"""Japanese analysis, from a daemon or in your own process.

The names here, in `kakari.protocol` and in `kakari.testing` are the public API; all else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from kakari.protocol.errors import KakariError

__version__ = "0.1.0"
__all__ = ["Analyzer", "AsyncClient", "Client", "KakariError", "Stage", "hookimpl"]

if TYPE_CHECKING:
    from kakari.clients.asynchronous import AsyncClient
    from kakari.clients.local import Analyzer
    from kakari.clients.remote import Client
    from kakari.plugins.hooks import Stage, hookimpl
else:
    # Imported on first use, so that a thin client starts fast.
    _HOMES = {
        "Analyzer": "clients.local",
        "AsyncClient": "clients.asynchronous",
        "Client": "clients.remote",
        "Stage": "plugins.hooks",
        "hookimpl": "plugins.hooks",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'kakari' has no attribute {name!r}")
        return getattr(import_module(f"kakari.{_HOMES[name]}"), name)
