"""Features of a whole batch at once, without building their names.

A string is two numbers modulo 2⁶⁴: its value as a polynomial in `_BASE`, and `_BASE` to its length. Joining two is
then a multiplication and an addition, so a template's names are hashed from the hashes of their parts.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import chain
from operator import attrgetter
from string import Formatter
from types import SimpleNamespace

import numpy as np

from kakari.models.core.arrays import Array

_BASE = 0x9E3779B97F4A7C15  # models store hashes, so this never changes
_SPREAD = np.uint64(0xD6E8FEB86659FD93)
_USUAL_BITS = 17  # one table of powers serves nearly every batch
NO_FEATURE = 0


def hashed(strings: Sequence[str]) -> Array:
    """Two rows: the values, and the powers."""
    lengths = np.fromiter(map(len, strings), int, len(strings))
    ends, codes = lengths.cumsum(), np.frombuffer("".join(strings).encode("utf-32-le", "surrogatepass"), "<u4")
    powers, inverses = _powers(max(len(codes).bit_length(), _USUAL_BITS))
    # With falling powers along the whole text, a string's value is a difference of two sums, scaled back up.
    sums = np.zeros(len(codes) + 1, np.uint64)
    np.multiply(inverses[1 : len(sums)], codes, sums[1:])
    sums.cumsum(out=sums)
    return np.array([(sums.take(ends) - sums.take(ends - lengths)) * powers.take(ends), powers.take(lengths)])


@lru_cache(maxsize=2)
def _powers(bits: int) -> Array:
    """Of `_BASE` and of its inverse, from the zeroth."""
    powers = np.array([[_BASE], [pow(_BASE, -1, 2**64)]], np.uint64).repeat(1 << bits, axis=1)
    powers[:, 0] = 1
    return powers.cumprod(axis=1)


def joined(left: Array, right: Array) -> Array:
    """The hashes of the strings put together."""
    both: Array = left * right[1]
    both[0] += right[0]
    return both


def keys_of(hashes: Array) -> Array:
    """The keys that models store: values spread so that even a name's last character counts in the top bits."""
    keys: Array = hashes[0] * _SPREAD
    return keys


def feature_keys(names: Sequence[str]) -> Array:
    return keys_of(hashed(names))


_NOTHING, _TRUTHS = hashed([""]), hashed(["False", "True"])
_NUMERALS = hashed([str(number) for number in range(1000)])


class Templates:
    """Names in the manner of `str.format`. A field is filled with `hashed` strings, truth values or small numbers."""

    def __init__(self, *templates: str) -> None:
        parsed = [[(text, field) for text, field, _, _ in Formatter().parse(template)] for template in templates]
        parsed.sort(key=len, reverse=True)  # so that those with a part at some step are a prefix
        steps = [[parts[step] for parts in parsed if step < len(parts)] for step in range(len(parsed[0]))]
        texts, fields = zip(*chain.from_iterable(steps), strict=True)
        distinct = list(dict.fromkeys(["nothing", *filter(None, fields)]))
        self._fields, self._rows = attrgetter(*distinct), np.array([distinct.index(f or "nothing") for f in fields])
        self._texts, self._widths = hashed(texts)[:, :, None], list(map(len, steps))

    def keys(self, count: int, /, **columns: object) -> Array:
        """A row for each template, in no set order, and a column for each of `count` items."""
        fields = self._fields(SimpleNamespace(nothing=_NOTHING.repeat(count, axis=1), **columns))
        table = np.array([field if field.ndim == 2 else _spelt(field) for field in fields])
        values, powers = joined(self._texts, table.swapaxes(0, 1).take(self._rows, 1))
        start = self._widths[0]
        keys: Array = values[:start]
        for width in self._widths[1:]:
            some = keys[:width]
            some *= powers[start : start + width]
            some += values[start : start + width]
            start += width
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
