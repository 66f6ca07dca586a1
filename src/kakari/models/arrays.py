"""Names for numpy's types, and the small pieces of arithmetic that several models share."""

from collections.abc import Iterable, Mapping
from itertools import repeat
from typing import Any

import marisa_trie
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def softmax(logits: Array) -> Array:
    """Along the last axis."""
    weights: Array = np.exp(logits - logits.max(axis=-1, keepdims=True))
    weights /= weights.sum(axis=-1, keepdims=True)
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
    result: Array = np.cumsum(lengths) - lengths
    return result


def positions_within(lengths: Array) -> Array:
    """0, 1, 2... within each run: [2, 3] gives [0, 1, 0, 1, 2]."""
    result: Array = np.arange(lengths.sum()) - np.repeat(starts_of(lengths), lengths)
    return result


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
        return [self.string(number) for number in range(len(self))]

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


class NamedWeights:
    """A linear model over named features. Unpacked into a dict, which answers several times as fast as a trie."""

    def __init__(self, arrays: Mapping[str, Array], prefix: str = "") -> None:
        values = arrays[f"{prefix}weights"].tolist()
        self.get = {name: values[number] for name, number in StringIndex(arrays[f"{prefix}features"]).items()}.get

    @staticmethod
    def pack(weights: Mapping[str, float], prefix: str = "") -> dict[str, Array]:
        names = StringIndex.build(weights)
        values = np.array([weights[name] for name in names.strings()], np.float32)
        return {f"{prefix}features": names.array, f"{prefix}weights": values}

    def total(self, names: Iterable[str]) -> float:
        total: float = sum(map(self.get, names, repeat(0.0)))
        return total
