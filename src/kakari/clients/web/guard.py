"""Who may ask, and how much."""

import hmac
from urllib.parse import urlsplit

from starlette.requests import Request

from kakari.protocol.endpoints import is_loopback
from kakari.protocol.errors import KakariError
from kakari.protocol.limits import MAX_MESSAGE_BYTES


class DeniedError(KakariError):
    def __init__(self, status: int, message: str) -> None:
        super().__init__("bad_request", message)
        self.status = status


def check_origin(request: Request, token: str | None) -> None:
    """Without a token, a page on another site must not reach us, directly or by rebinding its name to loopback."""
    host, origin = request.headers.get("host", ""), request.headers.get("origin")
    try:
        is_ours = is_loopback(urlsplit(f"//{host}").hostname or "") and (
            origin is None or urlsplit(origin).netloc == host
        )
    except ValueError:
        is_ours = False
    if not token and not is_ours:
        raise DeniedError(403, "without a token, Host must be a loopback address and Origin must match it")


def check_token(request: Request, token: str | None) -> None:
    scheme, _, given = request.headers.get("authorization", "").partition(" ")
    if token and not (scheme.lower() == "bearer" and hmac.compare_digest(given.encode("latin-1"), token.encode())):
        raise DeniedError(401, "send the token as `Authorization: Bearer TOKEN`")


async def read_body(request: Request) -> bytes:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_MESSAGE_BYTES:
            raise KakariError("too_long", f"a body holds at most {MAX_MESSAGE_BYTES} bytes")
    return bytes(body)
