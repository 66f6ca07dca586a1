"""A request's sentences, split a little ahead of the workers and never at the cost of the broker's loop."""

import asyncio
from collections import deque
from collections.abc import Callable, Iterator

from kakari.plugins.work import BATCH_CHARACTERS, SENTENCE_OVERHEAD, Draft, drafts_of
from kakari.protocol.errors import KakariError
from kakari.protocol.messages import Request
from kakari.text.endings import WholeWords

Sentences = list[tuple[int, Draft]]  # each with the index of its text

_SMALL_REQUEST = 2 * BATCH_CHARACTERS  # splits in milliseconds, whatever it holds
_READ_AHEAD = 4 * BATCH_CHARACTERS
_STRETCH = 1.25  # of a batch, sooner than leave a few sentences to pay for another


def size_of(draft: Draft) -> int:
    return len(draft["text"]) + SENTENCE_OVERHEAD


class Supply:
    """A large request is split in a thread, since its next sentence may lie a million blank lines away."""

    def __init__(self, request: Request, on_more: Callable[[], None], words: Callable[[], WholeWords]) -> None:
        """`words` is asked when splitting starts, since a request may come before the stages have loaded."""
        self.failure: KakariError | None = None
        self._source = self._drafts(request, words)
        self._is_small = request.size <= _SMALL_REQUEST
        self._on_more = on_more
        self._split: deque[tuple[int, Draft]] = deque()
        self._size = 0
        self._is_splitting = self._is_all_split = False

    @property
    def is_exhausted(self) -> bool:
        return self._is_all_split and not self._split

    def prepare(self) -> bool:
        """Whether there is anything to take, if only the end. If not, `on_more` is called once there is."""
        if self._is_small and not self._is_all_split:
            self._add(list(self._source), is_last=True)
        elif not (self._is_all_split or self._is_splitting) and self._size < _READ_AHEAD:
            self._is_splitting = True
            asyncio.get_running_loop().run_in_executor(None, self._split_some).add_done_callback(self._on_split)
        return self._is_all_split or bool(self._split)

    def take(self, budget: int) -> Sentences:
        if self._is_all_split and self._size <= _STRETCH * budget:
            budget = self._size
        taken = []
        while self._split and budget > 0:
            taken.append(self._split.popleft())
            size = size_of(taken[-1][1])
            budget -= size
            self._size -= size
        return taken

    def _drafts(self, request: Request, words: Callable[[], WholeWords]) -> Iterator[tuple[int, Draft]]:
        try:
            yield from drafts_of(request, words())
        except Exception as error:
            self.failure = KakariError("stage_failed", f"the text could not be split: {type(error).__name__}")

    def _split_some(self) -> tuple[Sentences, bool]:
        found, size = [], 0
        for text, draft in self._source:
            found.append((text, draft))
            if (size := size + size_of(draft)) >= _READ_AHEAD:
                return found, False
        return found, True

    def _on_split(self, outcome: asyncio.Future[tuple[Sentences, bool]]) -> None:
        self._is_splitting = False
        self._add(*outcome.result())
        self._on_more()

    def _add(self, found: Sentences, is_last: bool) -> None:
        self._split += found
        self._size += sum(size_of(draft) for _, draft in found)
        self._is_all_split = is_last
