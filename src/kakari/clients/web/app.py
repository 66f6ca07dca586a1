"""The routes."""

import asyncio
import json
import time
from collections import Counter
from collections.abc import Awaitable, Callable
from itertools import chain
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response
from starlette.routing import Route

from kakari.clients.formats.data import as_json, fit_for_json
from kakari.clients.formats.html import as_html, legend, page_head
from kakari.clients.streaming import Backend
from kakari.clients.web.guard import DeniedError, check_origin, check_token, read_body
from kakari.clients.web.metrics import exposition
from kakari.protocol.errors import KakariError
from kakari.protocol.messages import VERSION, Message, check_request
from kakari.text.splitting import without_surrogates

Handler = Callable[[Request], Awaitable[Response]]

_STATUS = {
    "too_long": 413,
    "overloaded": 503,
    "shutting_down": 503,
    "unreachable": 503,
    "timeout": 504,
    "stage_failed": 500,
}
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'self'; connect-src 'self'; img-src data:"
_HEADERS = {"Content-Security-Policy": _POLICY, "X-Content-Type-Options": "nosniff"}
_HEALTH_SECONDS = 5
_MOST_IN_PROGRESS = 256  # requests for analysis; an idle connection is not one


class Service:
    def __init__(self, backend: Backend, token: str | None) -> None:
        self._backend, self._token = backend, token
        self._responses: Counter[tuple[str, int]] = Counter()
        self._seconds = 0.0
        self._in_progress = 0

    def app(self) -> Starlette:
        return Starlette(
            routes=[
                self._route("POST", "/analyze", self._operation),
                self._route("POST", "/validate", self._operation),
                self._route("POST", "/picture", self._picture),
                self._route("GET", "/metrics", self._metrics),
                self._route("GET", "/healthz", self._health, is_open=True),
                self._route("GET", "/", self._playground, is_open=True),
                self._route("GET", "/playground.js", self._script, is_open=True),
            ]
        )

    def _route(self, method: str, path: str, handler: Handler, is_open: bool = False) -> Route:
        async def guarded(request: Request) -> Response:
            started, request.state.id = time.monotonic(), None
            try:
                check_origin(request, self._token)
                check_token(request, None if is_open else self._token)
                response = await handler(request)
            except KakariError as error:
                status = error.status if isinstance(error, DeniedError) else _STATUS.get(error.code, 400)
                response = _reply(
                    request, {"ok": False, "error": {"code": error.code, "message": error.message}}, status
                )
            except ClientDisconnect:
                response = Response(status_code=400)
            response.headers.update(_HEADERS)
            self._responses[path, response.status_code] += 1
            self._seconds += time.monotonic() - started
            return response

        return Route(path, guarded, methods=[method])

    async def _operation(self, request: Request) -> Response:
        results = await self._results(request, request.url.path.rpartition("/")[2])
        try:
            return _reply(request, {"ok": True, "results": results})
        except TypeError:  # a plugin's layer
            for result in chain.from_iterable(item if isinstance(item, list) else [item] for item in results):
                fit_for_json(result)
            return _reply(request, {"ok": True, "results": results})

    async def _picture(self, request: Request) -> Response:
        results = await self._results(request, "analyze")
        return HTMLResponse("".join(as_html(sentence) for sentences in results for sentence in sentences))

    async def _health(self, _: Request) -> Response:
        is_ready = (await self._status() or {}).get("state") == "ready"
        return PlainTextResponse("ok\n" if is_ready else "not ready\n", 200 if is_ready else 503)

    async def _metrics(self, _: Request) -> Response:
        lines = exposition(self._responses, self._seconds, await self._status())
        return Response("".join(lines), media_type="text/plain; version=0.0.4")

    async def _playground(self, _: Request) -> Response:
        page = Path(__file__).with_name("playground.html").read_text("utf-8")
        return HTMLResponse(page_head() + page.replace("<!-- legend -->", legend()))

    async def _script(self, _: Request) -> Response:
        return Response(Path(__file__).with_name("playground.js").read_bytes(), media_type="text/javascript")

    async def _results(self, request: Request, op: str) -> list[Any]:
        if self._in_progress >= _MOST_IN_PROGRESS:
            raise KakariError("overloaded", "too many requests are in progress; send this one again shortly")
        self._in_progress += 1
        try:
            message = _parse(await read_body(request))
            request.state.id = _echoed(message.get("id"))
            reply = await _unless_left(request, await self._submit(_for_the_wire(message, op)))
        finally:
            self._in_progress -= 1
        results: list[Any] = reply["results"]
        return results

    async def _status(self) -> Message | None:
        try:
            async with asyncio.timeout(_HEALTH_SECONDS):
                return await (await self._submit({"op": "status"}))
        except (KakariError, TimeoutError):
            return None

    async def _submit(self, request: Message) -> asyncio.Future[Message]:
        # In a thread, since a backend in this process does the work before `submit` returns.
        return asyncio.wrap_future(await run_in_threadpool(self._backend.submit, request))


async def _unless_left(request: Request, reply: asyncio.Future[Message]) -> Message:
    """Once the body has been read, all that can come from a client is its leaving, which cancels the work."""
    leaving: asyncio.Future[Any] = asyncio.ensure_future(request.receive())
    await asyncio.wait([reply, leaving], return_when=asyncio.FIRST_COMPLETED)
    leaving.cancel()
    if reply.cancel():
        raise ClientDisconnect
    return reply.result()


def _for_the_wire(message: Message, op: str) -> Message:
    checked = check_request({"v": VERSION, **message, "op": op})
    texts = list(map(without_surrogates, checked.texts))
    if op == "analyze":
        return {"op": op, "texts": texts, "stages": message.get("stages"), "split": checked.split}
    sources = (source and without_surrogates(source) for source in checked.sources)
    return {"op": op, "items": [{"paraphrase": t, "source": s} for t, s in zip(texts, sources, strict=True)]}


def _parse(body: bytes) -> Message:
    try:
        message = json.loads(body)
    except (ValueError, RecursionError) as error:
        raise KakariError("bad_request", "the body is not JSON in UTF-8") from error
    if not isinstance(message, dict):
        raise KakariError("bad_request", "a request is a JSON object")
    return message


def _echoed(request_id: object) -> object:
    is_plain = (isinstance(request_id, int) and abs(request_id) < 1 << 63) or (
        isinstance(request_id, str) and request_id.isprintable()
    )
    return request_id if is_plain else None


def _reply(request: Request, fields: Message, status: int = 200) -> Response:
    return Response(as_json({"v": VERSION, "id": request.state.id, **fields}), status, media_type="application/json")
