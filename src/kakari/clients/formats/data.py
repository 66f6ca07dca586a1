"""The formats that programs read."""

import re
from base64 import b64encode

import orjson

from kakari.clients.formats.terminal import HIDDEN
from kakari.protocol.messages import pack

_HIDDEN = re.compile(b"|".join(chr(code).encode() for code in HIDDEN))
_FIRST_BYTES = {chr(code).encode()[0] for code in HIDDEN}


def as_json(value: object) -> bytes:
    """One line for any reader, and safe on a terminal: U+2028, direction overrides and the like are escaped."""
    line = orjson.dumps(value, _as_text, orjson.OPT_APPEND_NEWLINE | orjson.OPT_NON_STR_KEYS)
    if any(byte in line for byte in _FIRST_BYTES):  # a search for one byte is far quicker
        line = _HIDDEN.sub(lambda match: b"\\u%04x" % ord(match[0].decode()), line)
    return line


def as_msgpack(value: object) -> bytes:
    return pack(value)


def _as_text(value: object) -> str:
    """A plugin's layer may hold what msgpack carries and JSON does not."""
    return b64encode(value).decode() if isinstance(value, bytes) else str(value)
