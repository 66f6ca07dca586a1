"""The one sparse linear scorer: a weight for each feature, found by the 64-bit key of the feature's name."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice

import numpy as np

from kakari.models.core.arrays import Array, owners_of, starts_of
from kakari.models.core.hashing import feature_keys
from kakari.models.core.lookup import StringIndex

_LAST_KEY = np.iinfo(np.uint64).max  # it ends every search
_ITEMS_AT_ONCE = 512  # their names stay in the processor's cache while they are hashed


class LinearModel:
    """Two arrays, which workers share: sorted keys, and their weights. An unknown feature weighs 0."""

    def __init__(self, keys: Array, weights: Array) -> None:
        """`keys` are sorted and end with `_LAST_KEY`."""
        self._keys, self._weights = keys, weights
        # Keys are evenly spread, so with two buckets or more for each, a bucket's start is within a step or two of it.
        bucket_bits = len(keys).bit_length() + 1
        self._shift = np.uint64(64 - bucket_bits)
        sizes = np.bincount(self._buckets(keys), minlength=2**bucket_bits)
        self._bucket_starts = starts_of(sizes).astype(np.int32)

    @classmethod
    def from_keys(cls, keys: Array, weights: Array) -> "LinearModel":
        order = keys.argsort()
        return cls(np.append(keys[order], np.uint64(_LAST_KEY)), np.append(weights[order], 0).astype(np.float32))

    @classmethod
    def from_names(cls, names: Sequence[str], weights: Array) -> "LinearModel":
        return cls.from_keys(feature_keys(names), weights)

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array], prefix: str = "") -> "LinearModel":
        """Read what `to_arrays` wrote, or a model folder of format 1, which kept the features' names."""
        weights = arrays[f"{prefix}weights"]
        if f"{prefix}keys" in arrays:
            return cls(arrays[f"{prefix}keys"], weights)
        return cls.from_names(StringIndex(arrays[f"{prefix}features"]).strings(), weights)

    def to_arrays(self, prefix: str = "") -> dict[str, Array]:
        """For a model folder; `prefix` tells several models in one folder apart."""
        return {f"{prefix}keys": self._keys, f"{prefix}weights": self._weights}

    def weights_of(self, keys: Array) -> Array:
        """The weight of each key, in the same shape."""
        wanted = keys.ravel()
        places = self._bucket_starts.take(self._buckets(wanted)).astype(int)
        behind = np.flatnonzero(self._keys.take(places) < wanted)
        while len(behind):
            places[behind] += 1
            behind = behind[self._keys.take(places[behind]) < wanted[behind]]
        is_known = self._keys.take(places) == wanted
        weights: Array = self._weights.take(places) * is_known
        return weights.reshape(keys.shape)

    def scores(self, items: Iterable[Sequence[str]]) -> list[float]:
        """The sum of the weights of each item, which is the names of its features. Ask for a whole batch at once."""
        remaining = iter(items)
        scores: list[float] = []
        while some := list(islice(remaining, _ITEMS_AT_ONCE)):
            weights = self.weights_of(feature_keys(list(chain.from_iterable(some))))
            owners = owners_of(np.array(list(map(len, some))))
            scores += np.bincount(owners, weights, minlength=len(some)).tolist()
        return scores

    def _buckets(self, keys: Array) -> Array:
        """The top bits of each key."""
        buckets: Array = (keys >> self._shift).view(np.int64)
        return buckets
