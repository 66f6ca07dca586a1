"""What the network sees of tokens, and which pairs of bunsetsu it scores."""

from collections.abc import Sequence
from functools import partial
from itertools import chain, compress, pairwise
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array, owners_of, positions_within, starts_of
from kakari.models.core.lookup import StringIndex
from kakari.models.grammar.columns import Column
from kakari.models.grammar.lexemes import Lexeme, lexemes_of
from kakari.models.parser.outputs import IMPOSSIBLE
from kakari.models.vectors.model import WordVectors, lookup_key
from kakari.protocol import Token

# Columns of an encoded token. The ones before VECTOR_ROW index the embedding table.
LEMMA, VECTOR_ROW, IS_CONTENT = 0, 6, 7
_WIDTH = IS_CONTENT + 1
REACH = 64  # a head is one of the next 63 bunsetsu or the root, which keeps long sentences linear
DISTANCES = 11  # buckets; arcs to the root have a second set
_DISTANCE_BUCKET = np.searchsorted([1, 2, 3, 4, 5, 6, 8, 11, 16, 24], np.arange(1, REACH + 1))
_FUNCTION_WORDS = ("助詞", "助動詞", "補助記号")

_TokenKey = tuple[Lexeme, bool]  # and whether a space comes before it


def token_keys(tokens: Sequence[Token]) -> list[_TokenKey]:
    return list(zip(lexemes_of(tokens), _follows_space(tokens), strict=True))


def _follows_space(tokens: Sequence[Token]) -> list[bool]:
    return [False, *[token["start"] > before["end"] for before, token in pairwise(tokens)]] if tokens else []


def feature_names(key: _TokenKey) -> list[str]:
    """A name for each embedded column. It starts with the column's letter, which alone names that column's unknown."""
    lexeme, after_space = key
    word = lookup_key(lexeme.lemma)
    return [
        f"w{word}/{lexeme.classes.major}",
        f"p{lexeme.pos}",
        f"c{lexeme.conjugation_form}/{'1' if after_space else '0'}",
        f"t{lexeme.conjugation_type or len(word[:6])}",
        f"a{word[:1]}",
        f"z{word[-1:]}",
    ]


class TokenEncoder:
    """Turns tokens into the integers that the network reads. It keeps them in columns of the table of lexemes."""

    def __init__(self, features: StringIndex, vectors: WordVectors) -> None:
        self.features = features
        self.vectors = vectors
        self._numbers = dict(features.items())  # a dict answers several times as fast as a trie
        self._joined = Column(partial(self._rows, after_space=False), np.int32, (_WIDTH,))
        self._spaced = Column(partial(self._rows, after_space=True), np.int32, (_WIDTH,))

    def __call__(self, sentences: Sequence[Sequence[Token]]) -> Array:
        """(tokens, columns), the sentences end to end."""
        lexemes = list(chain.from_iterable(map(lexemes_of, sentences)))
        follows_space = list(chain.from_iterable(map(_follows_space, sentences)))
        rows = self._joined(lexemes)
        if any(follows_space):
            rows[follows_space] = self._spaced(list(compress(lexemes, follows_space)))
        return rows

    def _rows(self, lexemes: list[Lexeme], after_space: bool) -> Array:
        numbers, cells = self._numbers, []
        for lexeme in lexemes:
            cells += [numbers[name if name in numbers else name[0]] for name in feature_names((lexeme, after_space))]
            cells += [self.vectors.row(lexeme.lemma), not lexeme.pos.startswith(_FUNCTION_WORDS)]
        return np.array(cells, np.int32).reshape(-1, _WIDTH)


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


def by_slot(values: Array, layout: Layout) -> Array:
    """From one value for each candidate arc, a row for each bunsetsu with a column for each of its candidate heads."""
    table = np.full((len(layout.anchors), layout.slots.max(initial=0) + 1), IMPOSSIBLE, np.float32)
    table[layout.dependents, layout.slots] = values
    return table
