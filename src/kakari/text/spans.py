"""Which tokens lie in which bunsetsu."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

from kakari.protocol import Bunsetsu, Token


def token_edges(tokens: Sequence[Token], bunsetsu: Sequence[Bunsetsu]) -> list[int]:
    """Bunsetsu n has the tokens from edge n to edge n + 1. A token belongs where it starts."""
    starts = [token["start"] for token in tokens]
    return [0, *[bisect_left(starts, unit["end"]) for unit in bunsetsu]]


def tokens_by_bunsetsu(tokens: list[Token], bunsetsu: Sequence[Bunsetsu]) -> list[list[Token]]:
    return [tokens[first:stop] for first, stop in pairwise(token_edges(tokens, bunsetsu))]


def shared_length(first: str, second: str) -> int:
    """How many characters two texts begin with alike."""
    pairs = enumerate(zip(first, second, strict=False))
    return next((place for place, (one, other) in pairs if one != other), min(len(first), len(second)))
