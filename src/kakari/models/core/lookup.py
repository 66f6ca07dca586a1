"""Ways to find a string or a hash in arrays that workers can share."""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import repeat

import marisa_trie
import numpy as np

from kakari.models.core.arrays import Array

_BUCKET_WIDTH = 2**16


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
        """The number of each, or -1."""
        return np.fromiter(map(self._trie.get, strings, repeat(-1)), int)

    def prefixes(self, text: str) -> list[str]:
        """The strings that `text` starts with, shortest first."""
        found: list[str] = self._trie.prefixes(text)
        return found

    def items(self) -> list[tuple[str, int]]:
        found: list[tuple[str, int]] = self._trie.items()
        return found

    def has_prefix(self, prefix: str) -> bool:
        return next(self._trie.iterkeys(prefix), None) is not None

    def starting_with(self, prefix: str) -> list[str]:
        found: list[str] = self._trie.keys(prefix)
        return found


class HashSet:
    """Sorted 32-bit hashes. An index of where each bucket of them starts saves a search most of its steps."""

    def __init__(self, hashes: Array) -> None:
        self._hashes = hashes.data  # a memoryview gives plain ints
        lowest_of_buckets = np.arange(0, 2**32, _BUCKET_WIDTH).astype(np.uint32)
        self._edges = np.append(hashes.searchsorted(lowest_of_buckets), len(hashes)).data

    def find(self, wanted: int) -> int:
        """Its place, or -1."""
        bucket = wanted // _BUCKET_WIDTH
        stop = self._edges[bucket + 1]
        place = bisect_left(self._hashes, wanted, self._edges[bucket], stop)
        return place if place < stop and self._hashes[place] == wanted else -1
