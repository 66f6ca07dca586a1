"""The client of a running daemon, for asyncio."""

import asyncio
import weakref
from collections.abc import AsyncGenerator, AsyncIterable, Iterable, Sequence
from concurrent.futures import Future
from contextlib import ExitStack, aclosing, closing
from pathlib import Path
from typing import Any, Self

from kakari.clients.connection import DEFAULT_TIMEOUT, Connection
from kakari.clients.feed import Feed
from kakari.clients.pieces import Piece, analysis_header, request_for, several, text_pieces, validation_piece
from kakari.clients.streaming import TextAssembler, steps
from kakari.protocol.messages import Message
from kakari.protocol.sentence import Sentence, Split, Validation


class AsyncClient:
    """`Client`, with methods to await. Tasks may share it."""

    def __init__(
        self,
        endpoint: str | Sequence[str] | None = None,
        *,
        timeout: float = DEFAULT_TIMEOUT,
        key: str | Path | None = None,
        server_key: str | Path | None = None,
    ) -> None:
        self._connection = Connection(endpoint, timeout, key, server_key)
        weakref.finalize(self, self._connection.close)

    async def analyze(self, text: str, stages: Sequence[str] | None = None, split: Split = "auto") -> list[Sentence]:
        piece = next(text_pieces(text, analysis_header(stages, split), {}))
        if not piece.is_last:
            async with aclosing(self.stream([text], stages, split)) as stream:
                return await anext(stream)
        sentences: list[Sentence] = await self._ask(piece)
        return sentences

    async def stream(
        self, texts: Iterable[str] | AsyncIterable[str], stages: Sequence[str] | None = None, split: Split = "auto"
    ) -> AsyncGenerator[list[Sentence], None]:
        header, assembler = analysis_header(stages, split), TextAssembler()
        with ExitStack() as cleanup:
            if isinstance(texts, AsyncIterable):
                feed = Feed()
                cleanup.callback(asyncio.create_task(_fill(feed, texts, header)).cancel)
            else:
                feed = Feed.reading(piece for text in several(texts) for piece in text_pieces(text, header, {}))
            for step in cleanup.enter_context(closing(steps(self._connection, feed))):
                if isinstance(step, Future):
                    await asyncio.wrap_future(step)
                    continue
                for sentences in assembler.add(step):
                    yield sentences

    async def validate(self, paraphrase: str, source: str | None = None) -> Validation:
        validation: Validation = await self._ask(validation_piece(paraphrase, source, {}))
        return validation

    async def close(self) -> None:
        await asyncio.to_thread(self._connection.close)

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def _ask(self, piece: Piece) -> Any:
        reply = await asyncio.wrap_future(self._connection.submit(request_for([piece])))
        return reply["results"][0]


async def _fill(feed: Feed, texts: AsyncIterable[str], header: Message) -> None:
    try:
        async for text in texts:
            for piece in text_pieces(text, header, {}):
                if room := feed.put(piece):
                    await asyncio.wrap_future(room)
        feed.close()
    except Exception as error:
        feed.close(error)
