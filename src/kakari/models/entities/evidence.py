"""What the tagger sees of a token beside its embeddings: how it is written, and the names that it is part of."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import chain

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.entities import gazetteer
from kakari.models.grammar.columns import Column
from kakari.models.grammar.lexemes import Lexeme, lexemes_of
from kakari.protocol import Token

# A model's weights are in this order. Each is searched for in the token's NFKC form, so that width says nothing.
_SHAPES = [
    re.compile(pattern)
    for pattern in (
        *("[一-鿿々]", "[ぁ-ゖ]", "[ァ-ヶ]", "[a-z]", "[A-Z]", "[0-9]", r"\W"),
        *("^[A-Z][a-z]", "[a-z][A-Z]", "[^ -~\u3000-\u30ff一-鿿]", "^[〇一二三四五六七八九十百千万億]+$"),
        *("^(1[0-9]|20)[0-9]{2}$", "^(0?[1-9]|1[0-2])$", r"^[0-9]+\.[0-9]"),  # a year, a month, a decimal
        *("^.$", "^..$", "^...$", "^.{4,5}$", "^.{6}"),
    )
]
MARKS = len(_SHAPES) + gazetteer.MARKS


class Evidence:
    def __init__(self, names: gazetteer.Gazetteer) -> None:
        self.names = names
        self._shapes = Column(_shapes, bool, (len(_SHAPES),))

    def __call__(self, sentences: Sequence[Sequence[Token]]) -> Array:
        """(tokens, marks), the sentences end to end."""
        lexemes = list(map(lexemes_of, sentences))
        return np.hstack([self._shapes(list(chain.from_iterable(lexemes))), self.names.marks(lexemes)])


def _shapes(lexemes: list[Lexeme]) -> Array:
    forms = (unicodedata.normalize("NFKC", lexeme.surface) for lexeme in lexemes)
    return np.array([[bool(shape.search(form)) for shape in _SHAPES] for form in forms])
