"""Where a daemon is found when nobody says."""

import ipaddress
import os
import socket
import stat
from pathlib import Path

from kakari.protocol.errors import KakariError

HAS_DEFAULT_ENDPOINT = hasattr(os, "getuid")  # not on Windows


def default_endpoint() -> str:
    """A socket in a folder of the user's own. A folder that others could enter is refused."""
    if not HAS_DEFAULT_ENDPOINT:
        raise KakariError("unreachable", "this system has no default endpoint: name a daemon, such as tcp://HOST:PORT")
    runtime = os.environ.get("XDG_RUNTIME_DIR")
    folder = Path(runtime, "kakari") if runtime else Path(os.environ.get("TMPDIR") or "/tmp", f"kakari-{os.getuid()}")
    if os.path.lexists(folder):
        status = folder.lstat()
        if not stat.S_ISDIR(status.st_mode) or status.st_uid != os.getuid() or status.st_mode & 0o077:
            raise KakariError("unreachable", f"{folder} must be a folder that you own and only you can enter")
    return f"ipc://{folder}/daemon.sock"


def socket_path(endpoint: str) -> Path | None:
    """The file behind an ipc endpoint."""
    is_file = endpoint.startswith("ipc://") and not endpoint.startswith("ipc://@")
    return Path(endpoint.removeprefix("ipc://")) if is_file else None


def is_listening(path: Path) -> bool:
    with socket.socket(socket.AF_UNIX) as probe:
        probe.settimeout(1)
        try:
            probe.connect(str(path))
        except (TimeoutError, BlockingIOError):
            return True  # its backlog is full
        except OSError:
            return False
    return True


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return False
