"""The formats that programs read."""

from base64 import b64encode

import orjson

from kakari.protocol.messages import pack


def as_json(value: object) -> bytes:
    """One line, even for readers that also break lines at U+0085, U+2028 and U+2029."""
    line = orjson.dumps(value, _as_text, orjson.OPT_APPEND_NEWLINE | orjson.OPT_NON_STR_KEYS)
    for separator, escape in _SEPARATORS:
        if separator[:1] in line:  # a search for one byte is far quicker
            line = line.replace(separator, escape)
    return line


def as_msgpack(value: object) -> bytes:
    return pack(value)


def _as_text(value: object) -> str:
    """A plugin's layer may hold what msgpack carries and JSON does not."""
    return b64encode(value).decode() if isinstance(value, bytes) else str(value)


_SEPARATORS = [(chr(code).encode(), b"\\u%04x" % code) for code in (0x85, 0x2028, 0x2029)]
