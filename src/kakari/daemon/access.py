"""Bind the daemon's socket without letting in, or pushing out, anyone who was not meant."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import zmq
from zmq.auth.thread import ThreadAuthenticator

from kakari.daemon.descriptors import allowance, raise_limit
from kakari.daemon.logs import Logger
from kakari.daemon.relay import Relay
from kakari.daemon.settings import Settings
from kakari.protocol.endpoints import default_endpoint, is_listening, is_loopback, socket_path
from kakari.protocol.errors import InputError, SetupError
from kakari.protocol.keys import read_key_pair, read_public_key


class Listener:
    def __init__(self, settings: Settings, log: Logger) -> None:
        self.endpoint = settings.bind or default_endpoint()
        if self.endpoint.startswith("tcp://localhost:"):
            self.endpoint = self.endpoint.replace("localhost", "127.0.0.1")  # libzmq binds addresses, not names
        if bool(settings.secret_key) != bool(settings.client_keys):
            raise SetupError("`secret_key` and `client_keys` go together: CURVE alone admits anyone")
        if not (settings.secret_key or settings.insecure or _is_local(self.endpoint)):
            raise SetupError(
                f"{self.endpoint} is open to other machines: give --secret-key and --client-keys "
                "(`kakari keys` makes them), or --insecure"
            )
        self.allowance = allowance(raise_limit(), settings.workers, self.endpoint.startswith("ipc://"))
        self._settings, self._log = settings, log
        self._path: Path | None = None  # set once it is ours to remove
        self._relay: Relay | None = None
        self._authenticator: ThreadAuthenticator | None = None
        self._client_keys: set[bytes] = set()

    def bind(self, socket: zmq.Socket[bytes]) -> None:
        if self._settings.secret_key:
            self._use_curve(socket, self._settings.secret_key)
        socket.ipv6 = "[" in self.endpoint
        path = socket_path(self.endpoint)
        try:
            with _claiming(path, is_default=not self._settings.bind):
                if self.allowance.relayed_clients:
                    self._bind_through_relay(socket, self.allowance.relayed_clients)
                else:
                    socket.bind(self.endpoint)
                    self.endpoint = socket.getsockopt_string(zmq.LAST_ENDPOINT)
        except (zmq.ZMQError, OSError, SetupError) as error:
            cause = getattr(error, "strerror", None) or error
            raise SetupError(f"cannot listen on {self.endpoint}: {cause}") from error
        self._path = path
        if self.endpoint.startswith("ipc://@") and not self._authenticator:
            self._log.warning("open_to_all_users", reason="an abstract socket is not private; bind a path, or use keys")

    def read_keys_again(self, folder: Path | None) -> None:
        """Admit just those whose keys can be read now. No fault in the folder may keep a removed key in force."""
        if not self._authenticator:
            return
        keys = set()
        for file in _key_files(folder):
            try:
                keys.add(read_public_key(file))
            except InputError as error:
                self._log.error("key_left_out", reason=error.message)
        self._client_keys = keys
        if not keys:
            self._log.warning("no_client_keys", reason="every client is refused")

    def callback(self, _domain: str, key: bytes) -> bool:
        """The authenticator's question about each new connection."""
        return key in self._client_keys

    def admits(self, message: zmq.Frame) -> bool:
        """A connection may outlast its key."""
        return not self._authenticator or str(message.get("User-Id")).encode() in self._client_keys

    def stop_listening(self) -> None:
        if self._path:
            with suppress(OSError):
                self._path.unlink()
        if self._authenticator:
            self._authenticator.stop()

    def close(self) -> None:
        """After the context has ended."""
        if self._relay:
            self._relay.close()

    def _use_curve(self, socket: zmq.Socket[bytes], secret_key: Path) -> None:
        self._client_keys = set(map(read_public_key, _key_files(self._settings.client_keys)))
        if not self._client_keys:
            raise SetupError(f"{self._settings.client_keys}: not a folder with clients' public keys (*.key)")
        socket.curve_publickey, socket.curve_secretkey = read_key_pair(secret_key)
        socket.curve_server = True
        self._authenticator = ThreadAuthenticator(socket.context)
        self._authenticator.configure_curve_callback(credentials_provider=self)
        self._authenticator.start()

    def _bind_through_relay(self, socket: zmq.Socket[bytes], most_clients: int) -> None:
        self._relay = Relay(self.endpoint, most_clients)
        socket.bind(self._relay.inner_endpoint)
        self._relay.start()
        self._log.warning("few_descriptors", most_clients=most_clients, reason="the limit on open files is low")


def _key_files(folder: Path | None) -> list[Path]:
    try:
        return sorted(folder.glob("*.key")) if folder else []
    except OSError:
        return []


def _is_local(endpoint: str) -> bool:
    return endpoint.startswith("ipc://") or is_loopback(endpoint.removeprefix("tcp://").rpartition(":")[0])


@contextmanager
def _claiming(path: Path | None, is_default: bool) -> Iterator[None]:
    """Clear a stale socket and nothing else, under a lock against a second daemon. libzmq would delete anything."""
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
        path.unlink(missing_ok=True)
        yield
    finally:
        os.umask(umask)
        os.close(folder)
