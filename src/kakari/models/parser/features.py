"""What the network sees of tokens, and which pairs of bunsetsu it scores."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from struct import Struct
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array, owners_of, positions_within, starts_of
from kakari.models.core.lookup import StringIndex
from kakari.models.vectors.model import WordVectors, lookup_key
from kakari.protocol import Token

# Columns of an encoded token. The ones before VECTOR_ROW index the embedding table.
LEMMA, VECTOR_ROW, IS_CONTENT = 0, 6, 7
_ROW = Struct(f"{IS_CONTENT + 1}i")
REACH = 64  # a head is one of the next 63 bunsetsu or the root, which keeps long sentences linear
DISTANCES = 11  # buckets; arcs to the root have a second set
_DISTANCE_BUCKET = np.searchsorted([1, 2, 3, 4, 5, 6, 8, 11, 16, 24], np.arange(1, REACH + 1))
_FUNCTION_WORDS = ("助詞", "助動詞", "補助記号")

_TokenKey = tuple[str, str, str | None, str | None, bool]


def token_keys(tokens: Sequence[Token]) -> list[_TokenKey]:
    end = tokens[0]["start"] if tokens else 0
    keys = []
    for token in tokens:
        keys.append(
            (token["lemma"], token["pos"], token["conjugation_type"], token["conjugation_form"], token["start"] > end)
        )
        end = token["end"]
    return keys


def feature_names(key: _TokenKey) -> list[str]:
    """Each starts with a letter for its column, which alone is the name of that column's unknown."""
    lemma, pos, conjugation_type, conjugation_form, after_space = key
    word = lookup_key(lemma)
    return [
        f"w{word}/{pos.partition('-')[0]}",
        f"p{pos}",
        f"c{conjugation_form or ''}/{'01'[after_space]}",
        f"t{conjugation_type or len(word[:6])}",
        f"a{word[:1]}",
        f"z{word[-1:]}",
    ]


class TokenEncoder:
    def __init__(self, features: StringIndex, vectors: WordVectors) -> None:
        self.features = features
        self.vectors = vectors
        self._numbers = dict(features.items())  # a dict answers several times as fast as a trie
        self._encode = lru_cache(maxsize=1 << 14)(self._encode_one)

    def __call__(self, sentences: Sequence[Sequence[Token]]) -> Array:
        """One row for each token, the sentences end to end."""
        rows = b"".join(map(self._encode, chain.from_iterable(map(token_keys, sentences))))
        return np.frombuffer(rows, np.int32).reshape(-1, IS_CONTENT + 1)

    def _encode_one(self, key: _TokenKey) -> bytes:
        numbers = self._numbers
        known = [numbers[name if name in numbers else name[0]] for name in feature_names(key)]
        return _ROW.pack(*known, self.vectors.row(key[0]), not key[1].startswith(_FUNCTION_WORDS))


class Layout(NamedTuple):
    """The bunsetsu of a batch and their candidate arcs, all numbered across its sentences."""

    sizes: Array  # bunsetsu in each sentence
    anchors: Array  # each bunsetsu's first token, last content word and last token
    dependents: Array  # for each candidate arc, from here on
    heads: Array
    slots: Array  # which of its dependent's candidates it is
    distances: Array


def lay_out(encoded: Array, lengths: Array, is_start: Array) -> Layout:
    edges = np.concatenate([is_start, [True]]).nonzero()[0]
    firsts, lasts = edges[:-1], edges[1:] - 1
    latest_content = np.maximum.accumulate(np.arange(len(is_start)) * encoded[:, IS_CONTENT])
    anchors = np.array([firsts, np.maximum(latest_content[lasts], firsts), lasts]).T

    sizes = np.add.reduceat(is_start, starts_of(lengths), dtype=np.int64)
    roots = (sizes.cumsum() - 1).repeat(sizes)
    candidates = np.minimum(roots - np.arange(len(firsts)), REACH)
    dependents = owners_of(candidates)
    slots = positions_within(candidates)
    heads = np.where(slots == REACH - 1, roots[dependents], dependents + slots + 1)
    distances = _DISTANCE_BUCKET[slots] + DISTANCES * (heads == roots[dependents])
    return Layout(sizes, anchors, dependents, heads, slots, distances)
