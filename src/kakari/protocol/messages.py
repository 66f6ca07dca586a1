"""Version 1 of the wire: one msgpack map a message."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count
from typing import Any, TypeVar, get_args

import msgpack
import ormsgpack

from kakari.protocol import limits
from kakari.protocol.errors import KakariError, unknown_name
from kakari.protocol.sentence import Split

VERSION = 1
_OPERATIONS = ["analyze", "validate", "status", "cancel"]
_MAX_ID_BYTES = 256
_PLURALS: dict[type, str] = {str: "strings", dict: "maps", object: "ids"}
_UNREADABLE = (ValueError, TypeError, msgpack.UnpackException)

Message = dict[str, Any]
T = TypeVar("T")


@dataclass(frozen=True)
class Request:
    op: str
    texts: list[str] = field(default_factory=list)  # for `validate`, the paraphrases
    sources: list[str | None] = field(default_factory=list)
    stages: tuple[str, ...] | None = None
    split: Split = "auto"
    ids: list[object] = field(default_factory=list)  # for `cancel`

    @property
    def characters(self) -> int:
        return sum(map(len, self.texts)) + sum(map(len, filter(None, self.sources)))

    @property
    def size(self) -> int:
        """As work, in which even an empty text counts."""
        return len(self.texts) + self.characters


def pack(value: object) -> bytes:
    packed: bytes = msgpack.packb(value)
    return packed


def pack_result(result: Message) -> bytes:
    """Results are nearly all the traffic, and ormsgpack handles them twice as fast, unless they hold an extension."""
    try:
        return ormsgpack.packb(result, option=ormsgpack.OPT_NON_STR_KEYS)
    except ormsgpack.MsgpackEncodeError:
        return pack(result)


def unpack(data: bytes) -> Any:
    """A plugin's layer may have keys of any type."""
    return msgpack.unpackb(data, strict_map_key=False)


def unpack_reply(data: bytes) -> Any:
    """The counterpart of `pack_result`."""
    try:
        return ormsgpack.unpackb(data, option=ormsgpack.OPT_NON_STR_KEYS)
    except ormsgpack.MsgpackDecodeError:
        return unpack(data)


def pack_array(packed_items: list[bytes]) -> bytes:
    """Join values that are packed already."""
    return b"".join([_array_header(len(packed_items)), *packed_items])


@lru_cache(maxsize=64)
def _array_header(length: int) -> bytes:
    """Cached, since a packer is slow to make."""
    header: bytes = msgpack.Packer().pack_array_header(length)
    return header


def pack_results(request_id: object, packed_results: bytes) -> bytes:
    empty = pack({"v": VERSION, "id": request_id, "ok": True, "results": None})
    return empty.removesuffix(pack(None)) + packed_results


def pack_refusal(request_id: object, error: KakariError) -> bytes:
    return pack({"v": VERSION, "id": request_id, "ok": False, "error": {"code": error.code, "message": error.message}})


def read_id(frame: bytes) -> object:
    """The request's id, found without unpacking the rest, which may be too big or broken."""
    reader = msgpack.Unpacker(raw=True, max_array_len=0, max_map_len=0, max_buffer_size=limits.MAX_FRAME_BYTES)
    with suppress(*_UNREADABLE):
        reader.feed(frame)
        for _ in range(min(reader.read_map_header(), limits.MAX_MAP_KEYS)):
            key, start = reader.unpack(), reader.tell()
            reader.skip()
            if key == b"id" and reader.tell() - start <= _MAX_ID_BYTES:
                return msgpack.unpackb(frame[start : reader.tell()])
    return None


def read_request(frame: bytes) -> Request:
    if len(frame) > limits.MAX_MESSAGE_BYTES:
        raise KakariError("too_long", f"a message holds at most {limits.MAX_MESSAGE_BYTES} bytes")
    containers = count(1)

    def counted(container: T) -> T:
        if next(containers) > limits.MAX_CONTAINERS:
            raise KakariError("too_long", f"a message holds at most {limits.MAX_CONTAINERS} maps and arrays")
        return container

    try:
        message = msgpack.unpackb(
            frame,
            unicode_errors="surrogatepass",
            strict_map_key=False,
            max_array_len=limits.MAX_TEXTS,
            max_map_len=limits.MAX_MAP_KEYS,
            list_hook=counted,
            object_hook=counted,
        )
    except _UNREADABLE as error:
        raise _explain(error) from error
    return check_request(message)


def check_request(message: object) -> Request:
    if not isinstance(message, dict):
        raise _bad("a request is a map")
    if type(message.get("v")) is not int:
        raise _bad(f"`v` must be the protocol's version, {VERSION}")
    if message["v"] != VERSION:
        raise KakariError("unsupported_version", f"this daemon speaks version {VERSION}, not {message['v']}")
    op = _choice(message, "op", _OPERATIONS)
    if op == "status":
        return Request(op)
    if op == "cancel":
        return Request(op, ids=_list_of(object, message, "ids"))
    request = _analysis(message) if op == "analyze" else _validation(message)
    if request.characters > limits.MAX_REQUEST_CHARACTERS:
        raise KakariError("too_long", f"a request holds at most {limits.MAX_REQUEST_CHARACTERS} characters")
    return request


def _analysis(message: Message) -> Request:
    stages = None if message.get("stages") is None else tuple(_list_of(str, message, "stages"))
    if stages and not all(name.isprintable() for name in stages):
        raise _bad("a stage's name is printable text")
    split = "auto" if message.get("split") is None else _choice(message, "split", get_args(Split))
    return Request("analyze", _list_of(str, message, "texts"), stages=stages, split=split)  # type: ignore[arg-type]


def _validation(message: Message) -> Request:
    items = _list_of(dict, message, "items")
    paraphrases, sources = [item.get("paraphrase") for item in items], [item.get("source") for item in items]
    texts = [text for text in paraphrases if isinstance(text, str)]
    if len(texts) < len(items) or not all(isinstance(source, str | None) for source in sources):
        raise _bad("each item has a string `paraphrase`, and may have a string `source`")
    return Request("validate", texts, sources)


def _list_of(kind: type[T], message: Message, key: str) -> list[T]:
    items = message.get(key)
    if isinstance(items, list) and len(items) > limits.MAX_TEXTS:
        raise KakariError("too_long", f"`{key}` holds at most {limits.MAX_TEXTS} items")
    if not isinstance(items, list) or not all(isinstance(item, kind) for item in items):
        raise _bad(f"`{key}` must be an array of {_PLURALS[kind]}")
    return items


def _choice(message: Message, key: str, choices: Iterable[str]) -> str:
    value = message.get(key)
    if not isinstance(value, str):
        raise _bad(f"`{key}` must be one of {', '.join(choices)}")
    if value not in choices:
        raise _bad(unknown_name(key, value, list(choices)))
    return value


def _explain(error: Exception) -> KakariError:
    if "max_array_len" in str(error):
        return KakariError("too_long", f"an array holds at most {limits.MAX_TEXTS} items")
    if "max_map_len" in str(error):
        return KakariError("too_long", f"a map holds at most {limits.MAX_MAP_KEYS} keys")
    if isinstance(error, msgpack.StackError):
        return KakariError("too_long", "the message is nested too deeply")
    return _bad("a string is not UTF-8" if isinstance(error, UnicodeError) else "the message is not one msgpack value")


def _bad(message: str) -> KakariError:
    return KakariError("bad_request", message)
