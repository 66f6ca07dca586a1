"""A small buffer between whoever produces pieces and whoever sends them.

Each side waits on a future, which a thread and a coroutine can both do.
"""

import threading
from collections import deque
from collections.abc import Iterable
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress

from kakari.clients.pieces import Piece

_BATCH_SIZE = 5_000
_PIECE_OVERHEAD = 10  # so that blank lines fill a batch too


class Feed:
    def __init__(self) -> None:
        self.is_closed = False
        self.error: BaseException | None = None  # what ended the input, if it was not its end
        self._pieces: deque[Piece] = deque()
        self._size = 0
        self._lock = threading.Lock()
        self._waiters: list[Future[None]] = []

    @classmethod
    def reading(cls, pieces: Iterable[Piece]) -> "Feed":
        """Read in a thread, since the next piece may be a long time coming while answers are due."""
        feed = cls()

        def read() -> None:
            try:
                for piece in pieces:
                    if room := feed.put(piece):
                        room.result()
                    if feed.is_closed:
                        return
                feed.close()
            except BaseException as error:
                feed.close(error)

        threading.Thread(target=read, name="kakari-feed", daemon=True).start()
        return feed

    @property
    def is_finished(self) -> bool:
        return self.is_closed and not self._pieces

    def put(self, piece: Piece) -> Future[None] | None:
        """Returns something to wait for if the buffer is now full."""
        with self._lock:
            self._pieces.append(piece)
            self._size += piece.size + _PIECE_OVERHEAD
            self._wake()
            return self._waiter() if self._size > 2 * _BATCH_SIZE and not self.is_closed else None

    def take(self) -> list[Piece]:
        """Whatever is here now, up to a request's worth."""
        with self._lock:
            batch: list[Piece] = []
            floor = self._size - _BATCH_SIZE
            while self._pieces and self._size > floor and (not batch or self._pieces[0].header == batch[0].header):
                batch.append(self._pieces.popleft())
                self._size -= batch[-1].size + _PIECE_OVERHEAD
            self._wake()
            return batch

    def arrival(self) -> Future[None] | None:
        """Returns something to wait for if there is nothing to take yet."""
        with self._lock:
            return None if self._pieces or self.is_closed else self._waiter()

    def close(self, error: BaseException | None = None) -> None:
        with self._lock:
            self.error, self.is_closed = error, True
            self._wake()

    def _waiter(self) -> Future[None]:
        self._waiters.append(Future())
        return self._waiters[-1]

    def _wake(self) -> None:
        while self._waiters:
            with suppress(InvalidStateError):  # a coroutine that was cancelled
                self._waiters.pop().set_result(None)
