"""Features of a whole batch at once, without building their names.

A string is two numbers modulo 2⁶⁴: its value as a polynomial in `_BASE`, and `_BASE` to its length. Joining two is
then a multiplication and an addition, so a template's names are hashed from the hashes of their parts.
"""

from collections.abc import Mapping, Sequence
from operator import attrgetter
from string import Formatter
from types import SimpleNamespace

import numpy as np

from kakari.models.arrays import Array

_BASE = 0x9E3779B97F4A7C15  # models store hashes, so this never changes
_SPREAD = np.uint64(0xD6E8FEB86659FD93)  # carries a name's last character into the top bits
NO_FEATURE = 0


def hashed(strings: Sequence[str]) -> Array:
    """Two rows: the values, and the powers."""
    lengths = np.fromiter(map(len, strings), int, len(strings))
    ends, codes = lengths.cumsum(), np.frombuffer("".join(strings).encode("utf-32-le", "surrogatepass"), "<u4")
    powers = np.full(lengths.max(initial=0) + 1, _BASE, np.uint64)
    powers[0] = 1
    powers.cumprod(out=powers)
    sums = np.zeros(len(codes) + 1, np.uint64)
    (powers.take(ends.repeat(lengths) - np.arange(1, len(sums))) * codes).cumsum(out=sums[1:])
    return np.array([sums.take(ends) - sums.take(ends - lengths), powers.take(lengths)])


def feature_keys(names: Sequence[str]) -> Array:
    keys: Array = hashed(names)[0] * _SPREAD
    return keys


_NUMERALS, _TRUTHS = hashed([str(number) for number in range(1000)]), hashed(["False", "True"])


class Templates:
    """Names in the manner of `str.format`. A field is filled with `hashed` strings, truth values or small numbers."""

    def __init__(self, *templates: str) -> None:
        parsed = [[(text, field) for text, field, _, _ in Formatter().parse(template)] for template in templates]
        parsed.sort(key=len, reverse=True)  # so that those with a part at some step are a prefix
        fields = list(dict.fromkeys(field for parts in parsed for _, field in parts if field))
        self._count, self._fields = len(parsed), attrgetter("nothing", *fields)
        self._steps = []
        for step in range(len(parsed[0])):
            texts, named = zip(*(parts[step] for parts in parsed if step < len(parts)), strict=True)
            columns = np.array([fields.index(field) + 1 if field else 0 for field in named])
            self._steps.append((*hashed(texts)[:, :, None], columns))

    def keys(self, count: int, /, **columns: object) -> Array:
        """A row for each template, in no set order, and a column for each of `count` items."""
        nothing = np.array([[0], [1]], np.uint64).repeat(count, axis=1)
        fields = self._fields(SimpleNamespace(nothing=nothing, **columns))
        table = np.array([field if field.ndim == 2 else _spelt(field) for field in fields])
        values, powers = table[:, 0], table[:, 1]
        keys = np.zeros((self._count, count), np.uint64)
        for text_value, text_power, field in self._steps:
            some = keys[: len(field)]
            some *= text_power
            some += text_value
            some *= powers[field]
            some += values[field]
        keys *= _SPREAD
        return keys


def _spelt(numbers: Array) -> Array:
    return (_TRUTHS if numbers.dtype == bool else _NUMERALS).take(numbers, 1, mode="clip")


class HashedWeights:
    """A linear model as sorted keys. Their top bits lead to within a step or two of each."""

    def __init__(self, arrays: Mapping[str, Array], prefix: str) -> None:
        self._keys, self._weights = arrays[f"{prefix}keys"], arrays[f"{prefix}weights"]
        bits = len(self._keys).bit_length() + 1
        self._shift = np.uint64(64 - bits)
        counts = np.bincount((self._keys >> self._shift).astype(int), minlength=1 << bits)
        self._firsts = (counts.cumsum() - counts).astype(np.int32)

    @staticmethod
    def pack(keys: Array, weights: Array, prefix: str) -> dict[str, Array]:
        """The highest possible key comes last, and ends every search."""
        order = keys.argsort()
        return {
            f"{prefix}keys": np.append(keys[order], ~np.uint64(0)),
            f"{prefix}weights": np.append(weights[order], 0).astype(np.float32),
        }

    def of(self, keys: Array) -> Array:
        """The weight of each, in the same shape; 0 for an unknown one."""
        wanted = keys.ravel()
        places = self._firsts.take((wanted >> self._shift).view(np.int64)).astype(int)
        behind = (self._keys.take(places) < wanted).nonzero()[0]
        while len(behind):
            places[behind] = ahead = places[behind] + 1
            behind = behind[self._keys.take(ahead) < wanted[behind]]
        weights: Array = self._weights.take(places) * (self._keys.take(places) == wanted)
        return weights.reshape(keys.shape)
