"""Bind the daemon's socket without letting in, or pushing out, anyone who was not meant."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import zmq
from zmq.auth.thread import ThreadAuthenticator

from kakari.daemon.settings import Settings
from kakari.protocol.endpoints import default_endpoint, is_listening, is_loopback, socket_path
from kakari.protocol.errors import SetupError
from kakari.protocol.keys import read_key_pair, read_public_key


class Listener:
    def __init__(self, socket: zmq.Socket[bytes], settings: Settings) -> None:
        endpoint = settings.bind or default_endpoint()
        if endpoint.startswith("tcp://localhost:"):
            endpoint = endpoint.replace("localhost", "127.0.0.1")  # libzmq binds addresses, not names
        self._path = socket_path(endpoint)
        self._authenticator: ThreadAuthenticator | None = None
        self._client_keys: set[bytes] = set()
        if bool(settings.secret_key) != bool(settings.client_keys):
            raise SetupError("`secret_key` and `client_keys` go together: CURVE alone admits anyone")
        if not (settings.secret_key or settings.insecure or _is_local(endpoint)):
            raise SetupError(
                f"{endpoint} is open to other machines: give --secret-key and --client-keys "
                "(`kakari keys` makes them), or --insecure"
            )
        if settings.secret_key:
            self._client_keys = self.read_client_keys(settings)
            socket.curve_publickey, socket.curve_secretkey = read_key_pair(settings.secret_key)
            socket.curve_server = True
            self._authenticator = ThreadAuthenticator(socket.context)
            self._authenticator.configure_curve_callback(credentials_provider=self)
            self._authenticator.start()
        try:
            socket.ipv6 = "[" in endpoint
            with _claiming(self._path, is_default=not settings.bind):
                socket.bind(endpoint)
        except (zmq.ZMQError, OSError, SetupError) as error:
            self._path = None  # it is not ours to remove
            self.close()
            raise SetupError(f"cannot listen on {endpoint}: {getattr(error, 'strerror', error)}") from error
        self.endpoint = socket.getsockopt_string(zmq.LAST_ENDPOINT)

    @staticmethod
    def read_client_keys(settings: Settings) -> set[bytes]:
        files = sorted(settings.client_keys.glob("*.key")) if settings.client_keys else []
        if settings.client_keys and not files:
            raise SetupError(f"{settings.client_keys}: not a folder with clients' public keys (*.key)")
        return set(map(read_public_key, files))

    def admit(self, client_keys: set[bytes]) -> None:
        self._client_keys = client_keys

    def callback(self, _domain: str, key: bytes) -> bool:
        """The authenticator's question about each client."""
        return key in self._client_keys

    def close(self) -> None:
        if self._path:
            self._path.unlink(missing_ok=True)
        if self._authenticator:
            self._authenticator.stop()


def _is_local(endpoint: str) -> bool:
    return endpoint.startswith("ipc://") or is_loopback(endpoint.removeprefix("tcp://").rpartition(":")[0])


@contextmanager
def _claiming(path: Path | None, is_default: bool) -> Iterator[None]:
    """libzmq deletes whatever is at the path, so look first, under a lock against a second daemon."""
    if path is None:
        yield
        return
    if is_default:
        path.parent.mkdir(mode=0o700, exist_ok=True)
        default_endpoint()  # checks the folder again, in case somebody else made it just now
    folder, umask = os.open(path.parent, os.O_RDONLY), os.umask(0o077)
    try:
        fcntl.flock(folder, fcntl.LOCK_EX)
        if os.path.lexists(path) and not path.is_socket():
            raise SetupError("a file that is not a socket is in the way")
        if is_listening(path):
            raise SetupError("a daemon is already running there")
        yield
    finally:
        os.umask(umask)
        os.close(folder)
