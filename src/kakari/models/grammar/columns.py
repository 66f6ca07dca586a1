"""A model's own column in the table of lexemes."""

import threading
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import DTypeLike

from kakari.models.core.arrays import Array
from kakari.models.grammar.lexemes import CAPACITY, Lexeme

_EMPTY = -1


class Column:
    """A row of facts about each lexeme, worked out when first asked for and then read for a whole batch at once.

    Lexeme n has slot n % `capacity`, where it replaces any older one, so a column never grows.
    """

    def __init__(
        self,
        work_out: Callable[[list[Lexeme]], Array],
        dtype: DTypeLike,
        shape: tuple[int, ...] = (),
        capacity: int = CAPACITY,
    ) -> None:
        """`work_out` gives the rows, each of this `dtype` and `shape`, of one or more distinct lexemes."""
        self._work_out = work_out
        self._rows = np.zeros((capacity, *shape), dtype)
        self._owners = np.full(capacity, _EMPTY)  # the number of the lexeme in each slot
        self._lock = threading.Lock()

    def __call__(self, lexemes: Sequence[Lexeme]) -> Array:
        """A new array, (lexemes, *shape)."""
        numbers = np.array([lexeme.number for lexeme in lexemes], int)
        slots = numbers % len(self._owners)
        with self._lock:
            rows: Array = self._rows.take(slots, axis=0)
            missing = np.flatnonzero(self._owners.take(slots) != numbers)
        if len(missing):
            rows[missing] = self._add([lexemes[index] for index in missing.tolist()])
        return rows

    def _add(self, lexemes: list[Lexeme]) -> Array:
        """Work out and keep their rows, and return one for each, repeats included."""
        place_of = {lexeme: place for place, lexeme in enumerate(dict.fromkeys(lexemes))}
        rows = self._work_out(list(place_of))
        # Where two want the same slot, the later gets it.
        winners = {lexeme.number % len(self._owners): lexeme for lexeme in place_of}
        slots = np.array(list(winners))
        with self._lock:
            self._owners[slots] = _EMPTY  # so that an interrupt cannot leave a row under the wrong owner
            self._rows[slots] = rows.take([place_of[lexeme] for lexeme in winners.values()], axis=0)
            self._owners[slots] = [lexeme.number for lexeme in winners.values()]
        return rows.take([place_of[lexeme] for lexeme in lexemes], axis=0)
