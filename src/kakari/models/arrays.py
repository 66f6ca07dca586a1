"""Names for numpy's types, and the small pieces of arithmetic that several models share."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from itertools import repeat
from typing import Any

import marisa_trie
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def softmax(logits: Array) -> Array:
    """Along the last axis."""
    weights: Array = np.exp(logits - np.maximum.reduce(logits, -1, keepdims=True))
    weights /= np.add.reduce(weights, -1, keepdims=True)
    return weights


def sigmoid(logits: Array) -> Array:
    result: Array = 0.5 + 0.5 * np.tanh(0.5 * logits)  # unlike exp, tanh cannot overflow
    return result


def unit_rows(matrix: Array) -> Array:
    """Scale each row to length 1; a row of zeros stays as it is."""
    result: Array = matrix / np.maximum(np.linalg.norm(matrix, axis=-1, keepdims=True), 1e-9)
    return result


def starts_of(lengths: Array) -> Array:
    """Where each of several runs begins when they are laid end to end."""
    result: Array = lengths.cumsum() - lengths
    return result


def ranges(starts: Array, lengths: Array) -> Array:
    """Several ranges end to end: starts [7, 2] and lengths [2, 3] give [7, 8, 2, 3, 4]."""
    result: Array = (starts - starts_of(lengths)).repeat(lengths)
    result += np.arange(len(result))
    return result


def runs(edges: Array, numbers: Array) -> tuple[Array, Array]:
    """The items of the chosen runs, and how many each has. Run n lies between edges n and n + 1; run -1 is empty."""
    starts = edges.take(numbers).astype(int)
    lengths = np.maximum(edges.take(numbers + 1) - starts, 0)
    return ranges(starts, lengths), lengths


def owners_of(lengths: Array) -> Array:
    """The number of each item's run: [2, 3] gives [0, 0, 1, 1, 1]."""
    return np.arange(len(lengths)).repeat(lengths)


def positions_within(lengths: Array) -> Array:
    """0, 1, 2... within each run: [2, 3] gives [0, 1, 0, 1, 2]."""
    return ranges(np.zeros(len(lengths), int), lengths)


def best_of_each(owners: Array, scores: Array) -> Array:
    """For each owner in turn, the place of its highest score; of equal ones, the first."""
    order: Array = np.lexsort((-scores, owners))
    return order[starts_of(np.bincount(owners))]


class StringIndex:
    """Strings numbered from 0, held as a trie in one byte array that workers can share."""

    def __init__(self, array: Array) -> None:
        self.array = array  # the trie reads this memory in place
        self._trie = marisa_trie.Trie().map(array.data)

    @classmethod
    def build(cls, strings: Iterable[str]) -> "StringIndex":
        """Number the strings, in an order of the trie's choosing."""
        return cls(np.frombuffer(marisa_trie.Trie(strings).tobytes(), np.uint8))

    def __len__(self) -> int:
        return len(self._trie)

    def __contains__(self, string: str) -> bool:
        return string in self._trie

    def __getitem__(self, string: str) -> int:
        number: int = self._trie[string]
        return number

    def get(self, string: str, default: int = -1) -> int:
        number: int = self._trie.get(string, default)
        return number

    def string(self, number: int) -> str:
        string: str = self._trie.restore_key(number)
        return string

    def strings(self) -> list[str]:
        """All of them, in the order of their numbers."""
        strings = [""] * len(self)
        for string, number in self._trie.iteritems():
            strings[number] = string
        return strings

    def numbers(self, strings: Iterable[str]) -> Array:
        """-1 for each that is not here."""
        return np.fromiter(map(self._trie.get, strings, repeat(-1)), int)

    def prefixes(self, text: str) -> list[str]:
        """The strings that `text` starts with, shortest first."""
        found: list[str] = self._trie.prefixes(text)
        return found

    def items(self) -> list[tuple[str, int]]:
        found: list[tuple[str, int]] = self._trie.items()
        return found

    def starting_with(self, prefix: str) -> list[str]:
        found: list[str] = self._trie.keys(prefix)
        return found


class HashSet:
    """Sorted 32-bit hashes. An index of their top halves saves a search most of its steps."""

    def __init__(self, hashes: Array) -> None:
        self._hashes = hashes.data  # a memoryview gives plain ints
        self._edges = np.append(hashes.searchsorted(np.arange(1 << 16, dtype=np.uint32) << 16), len(hashes)).data

    def find(self, wanted: int) -> int:
        """Its place, or -1."""
        stop = self._edges[(wanted >> 16) + 1]
        place = bisect_left(self._hashes, wanted, self._edges[wanted >> 16], stop)
        return place if place < stop and self._hashes[place] == wanted else -1


def pack_weights(weights: Mapping[str, float]) -> dict[str, Array]:
    """A linear model over named features, as arrays."""
    names = StringIndex.build(weights)
    return {"features": names.array, "weights": np.array([weights[name] for name in names.strings()], np.float32)}


def named_weights(arrays: Mapping[str, Array]) -> dict[str, float]:
    """And back again: a dict answers several times as fast as a trie."""
    return dict(zip(StringIndex(arrays["features"]).strings(), arrays["weights"].tolist(), strict=True))
