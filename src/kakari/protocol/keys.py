"""CURVE keys, in ZeroMQ's certificate files."""

from pathlib import Path

from kakari.protocol.errors import InputError

_Z85_KEY_LENGTH = 40


def read_public_key(path: Path) -> bytes:
    return _read(path)[0]


def read_key_pair(path: Path) -> tuple[bytes, bytes]:
    public, secret = _read(path)
    if secret is None:
        raise InputError(f"{path}: a public key, where the .key_secret file is needed")
    return public, secret


def _read(path: Path) -> tuple[bytes, bytes | None]:
    from zmq.auth.certs import load_certificate  # zmq.auth imports asyncio, which a thin client does without

    try:
        public, secret = load_certificate(path)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: not a key file as `kakari keys` writes them") from error
    if {len(public), len(secret or public)} != {_Z85_KEY_LENGTH}:
        raise InputError(f"{path}: a damaged key")
    return public, secret
