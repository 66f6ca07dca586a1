"""Lists of names, and where a sentence's tokens spell one."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate

import numpy as np

from kakari.models.core.arrays import Array, positions_within, ranges
from kakari.models.core.lookup import StringIndex
from kakari.models.entities.tags import ALONE, BEGINS, ENDS, INSIDE, PLACES
from kakari.models.grammar.lexemes import CAPACITY, Lexeme
from kakari.models.vectors.model import lookup_key

KINDS = ("surname", "given name", "person", "place", "organization", "product", "other")  # the bits of a name's byte
MARKS = len(PLACES) * len(KINDS)
LONGEST_NAME = 16
_NEVER_FIRST = ("助詞", "助動詞", "補助記号")


class Gazetteer:
    def __init__(self, names: StringIndex, kinds: Array) -> None:
        self._names, self._kinds = names, kinds

    @classmethod
    def build(cls, entries: Iterable[tuple[str, str]]) -> "Gazetteer":
        """From names, each with one of `KINDS`. A name may come with several."""
        kinds: dict[str, int] = {}
        for name, kind in entries:
            if len(key := lookup_key(name)) <= LONGEST_NAME:
                kinds[key] = kinds.get(key, 0) | 1 << KINDS.index(kind)
        names = StringIndex.build(kinds)
        return cls(names, np.array([kinds[name] for name in names.strings()], np.uint8))

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array]) -> "Gazetteer":
        return cls(StringIndex(arrays["names"]), arrays["name_kinds"])

    def to_arrays(self) -> dict[str, Array]:
        return {"names": self._names.array, "name_kinds": self._kinds}

    def marks(self, sentences: Sequence[Sequence[Lexeme]]) -> Array:
        """(tokens, marks): whether each has this place in a name of this kind."""
        matches, count = [], 0
        for lexemes in sentences:
            keys = [_key(lexeme.surface) for lexeme in lexemes]
            text, edges = "".join(keys), [0, *accumulate(map(len, keys))]
            token_at = {edge: index for index, edge in enumerate(edges)}
            for index, (lexeme, start) in enumerate(zip(lexemes, edges, strict=False)):
                if lexeme.classes.major not in _NEVER_FIRST:
                    for name in self._names.prefixes(text[start : start + LONGEST_NAME]):
                        if stop := token_at.get(start + len(name)):
                            matches.append((count + index, stop - index, self._names[name]))
            count += len(lexemes)

        firsts, lengths, numbers = np.array(matches, int).reshape(-1, 3).T
        positions, lasts = positions_within(lengths), (lengths - 1).repeat(lengths)
        places = np.select([lasts == 0, positions == 0, positions == lasts], [ALONE, BEGINS, ENDS], INSIDE)
        kinds = np.zeros(count * len(PLACES), np.uint8)  # by token and place
        np.bitwise_or.at(kinds, ranges(firsts, lengths) * len(PLACES) + places, self._kinds[numbers].repeat(lengths))
        return (
            np.unpackbits(kinds[:, None], axis=1, count=len(KINDS), bitorder="little").reshape(count, MARKS).view(bool)
        )


_key = lru_cache(maxsize=CAPACITY)(lookup_key)
