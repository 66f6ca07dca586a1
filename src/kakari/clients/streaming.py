"""Keep a bounded number of requests in flight, and hand back their answers in order."""

from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Future, InvalidStateError
from contextlib import closing, suppress
from typing import Any, Protocol

from kakari.clients.feed import Feed
from kakari.clients.pieces import Piece, placed, request_for
from kakari.protocol.messages import Message
from kakari.protocol.sentence import Sentence

Answers = list[tuple[Piece, Any]]


class Backend(Protocol):
    """A connection to daemons, or the stages in this process."""

    window: int  # how many requests it is worth having in flight

    def submit(self, request: Message) -> Future[Message]: ...

    def close(self) -> None: ...


def steps(backend: Backend, feed: Feed) -> Generator[Future[Any] | Answers, None, None]:
    """Yield each request's answers, and in between the futures that the caller must wait for."""
    in_flight: deque[tuple[list[Piece], Future[Message]]] = deque()
    try:
        while in_flight or not feed.is_finished:
            has_room = len(in_flight) < backend.window and not feed.is_finished
            if has_room and (batch := feed.take()):
                in_flight.append((batch, backend.submit(request_for(batch))))
            elif in_flight and in_flight[0][1].done():
                batch, reply = in_flight.popleft()
                yield list(zip(batch, reply.result()["results"], strict=True))
            elif in_flight and not has_room:
                yield in_flight[0][1]
            elif arrival := feed.arrival():
                yield _either(arrival, in_flight[0][1]) if in_flight else arrival
        if feed.error:
            raise feed.error
    finally:
        feed.close()
        for _, reply in in_flight:
            reply.cancel()  # the caller has left, so the daemon need not go on


def _either(arrival: Future[None], reply: Future[Message]) -> Future[None]:
    """To wait for the reply alone would leave workers idle while there is text to send."""
    first: Future[None] = Future()

    def settle(_: object) -> None:
        with suppress(InvalidStateError):
            first.set_result(None)

    arrival.add_done_callback(settle)
    reply.add_done_callback(settle)
    return first


def stream_answers(backend: Backend, pieces: Iterable[Piece]) -> Iterator[Answers]:
    with closing(steps(backend, Feed.reading(pieces))) as stream:
        for step in stream:
            if isinstance(step, Future):
                step.result()
            else:
                yield step


class TextAssembler:
    """Join the answers to a text's pieces."""

    def __init__(self) -> None:
        self._sentences: list[Sentence] = []

    def add(self, answers: Answers) -> Iterator[list[Sentence]]:
        for piece, sentences in answers:
            self._sentences += placed(piece, sentences)
            if piece.is_last:
                whole, self._sentences = self._sentences, []
                yield whole
