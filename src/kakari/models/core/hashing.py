"""Features of a whole batch at once, without building their names.

A string is two numbers modulo 2⁶⁴: its value as a polynomial in `_BASE`, and `_BASE` to its length. Joining two is
then a multiplication and an addition, so a template's names are hashed from the hashes of their parts.
"""

from collections.abc import Sequence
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
    """(2, strings): their values, and their powers."""
    lengths = np.fromiter(map(len, strings), int, len(strings))
    ends = lengths.cumsum()
    codes = np.frombuffer("".join(strings).encode("utf-32-le", "surrogatepass"), "<u4")
    powers, inverses = _powers(max(len(codes).bit_length(), _USUAL_BITS))
    # With falling powers along the whole text, a string's value is a difference of two sums, scaled back up.
    sums = np.zeros(len(codes) + 1, np.uint64)
    np.multiply(inverses[1 : len(sums)], codes, out=sums[1:])
    sums.cumsum(out=sums)
    values = (sums.take(ends) - sums.take(ends - lengths)) * powers.take(ends)
    return np.array([values, powers.take(lengths)])


@lru_cache(maxsize=2)
def _powers(bits: int) -> Array:
    """(2, 2**bits): the powers of `_BASE` and of its inverse, from the zeroth."""
    powers = np.array([[_BASE], [pow(_BASE, -1, 2**64)]], np.uint64).repeat(2**bits, axis=1)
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


_NO_FIELD = "nothing"
_NOTHING, _TRUTHS = hashed([""]), hashed(["False", "True"])
_NUMERALS = hashed([str(number) for number in range(1000)])


class Templates:
    """Names in the manner of `str.format`. A field is filled with `hashed` strings, truth values or small numbers."""

    def __init__(self, *templates: str) -> None:
        # A template is a row of parts, each some fixed text and then a field. Step n joins every template's nth part.
        parsed = [[(text, field or _NO_FIELD) for text, field, _, _ in Formatter().parse(one)] for one in templates]
        parsed.sort(key=len, reverse=True)  # so that those with a part at some step come first
        steps = [[parts[step] for parts in parsed if step < len(parts)] for step in range(len(parsed[0]))]
        texts, fields = zip(*chain.from_iterable(steps), strict=True)
        distinct = list(dict.fromkeys([_NO_FIELD, *fields]))
        self._read_fields = attrgetter(*distinct)
        self._field_of_part = np.array([distinct.index(field) for field in fields])
        self._texts = hashed(texts)[:, :, None]  # (2, parts, 1)
        self._step_widths = list(map(len, steps))

    def keys(self, count: int, /, **columns: object) -> Array:
        """(templates, items) for `count` items, with the templates in no set order."""
        columns[_NO_FIELD] = _NOTHING.repeat(count, axis=1)
        fields = self._read_fields(SimpleNamespace(**columns))
        table = np.array([field if field.ndim == 2 else _spelt(field) for field in fields])  # (fields, 2, items)
        values, powers = joined(self._texts, table.swapaxes(0, 1).take(self._field_of_part, 1))  # (parts, items)
        start = self._step_widths[0]
        keys: Array = values[:start]
        for width in self._step_widths[1:]:
            keys[:width] *= powers[start : start + width]
            keys[:width] += values[start : start + width]
            start += width
        keys *= _SPREAD
        return keys


def _spelt(numbers: Array) -> Array:
    """Truth values or small numbers, `hashed` as `str` would write them."""
    return (_TRUTHS if numbers.dtype == bool else _NUMERALS).take(numbers, 1, mode="clip")
