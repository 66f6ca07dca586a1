"""What a network sees of tokens."""

from collections.abc import Sequence
from functools import partial
from itertools import chain, compress, pairwise

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.models.grammar.columns import Column
from kakari.models.grammar.lexemes import Lexeme, lexemes_of
from kakari.models.vectors.model import WordVectors, lookup_key
from kakari.protocol import Token

# Columns of an encoded token. The ones before VECTOR_ROW index the embedding table.
LEMMA, VECTOR_ROW, IS_CONTENT = 0, 6, 7
_WIDTH = IS_CONTENT + 1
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
