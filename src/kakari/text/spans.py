"""Which tokens lie in which bunsetsu."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

from kakari.protocol import Bunsetsu, Token


def tokens_by_bunsetsu(tokens: list[Token], bunsetsu: Sequence[Bunsetsu]) -> list[list[Token]]:
    """A token belongs where it starts."""
    starts = [token["start"] for token in tokens]
    edges = [0, *[bisect_left(starts, unit["end"]) for unit in bunsetsu]]
    return [tokens[first:stop] for first, stop in pairwise(edges)]
