"""The formats that programs read."""

import re
from base64 import b64encode
from typing import Any

import orjson

from kakari.protocol.messages import pack
from kakari.text.controls import HIDDEN

_HIDDEN = re.compile(b"|".join(chr(code).encode() for code in HIDDEN))
_FIRST_BYTES = {chr(code).encode()[0] for code in HIDDEN}


def as_json(value: object) -> bytes:
    """One line for any reader, and safe on a terminal: U+2028, direction overrides and the like are escaped."""
    line = orjson.dumps(value, _as_text, orjson.OPT_APPEND_NEWLINE | orjson.OPT_NON_STR_KEYS)
    if any(byte in line for byte in _FIRST_BYTES):  # a search for one byte is far quicker
        line = _HIDDEN.sub(lambda match: b"\\u%04x" % ord(match[0].decode()), line)
    return line


def result_as_json(result: Any) -> bytes:
    """A sentence or a verdict, which gains `errors` if it must lose a layer."""
    try:
        return as_json(result)
    except orjson.JSONEncodeError:
        fit_for_json(result)
        return as_json(result)


def fit_for_json(result: dict[str, Any]) -> None:
    """Replace each layer that msgpack carries and JSON cannot, such as one with bytes for keys, by an error."""
    for layer, value in list(result.items()):
        try:
            as_json({"results": [[{layer: value}]]})  # as deep as it ever lies
        except orjson.JSONEncodeError as error:
            del result[layer]
            failure = {"stage": None, "code": "stage_failed", "message": f"{layer!r} cannot be JSON: {error}"}
            result["errors"] = [*result.get("errors", ()), failure]


def as_msgpack(value: object) -> bytes:
    return pack(value)


def _as_text(value: object) -> str:
    """A plugin's layer may hold what msgpack carries and JSON does not."""
    return b64encode(value).decode() if isinstance(value, bytes) else str(value)
