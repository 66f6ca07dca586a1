"""Judge a form in its context as functional or content usage."""

from collections.abc import Mapping
from itertools import repeat

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex, named_weights
from kakari.models.functional.evidence import general_traits, likeness_keys, owned_traits, vector_owners
from kakari.models.functional.matching import Context
from kakari.models.vectors.model import WordVectors

_CONCLUSIVE_EXAMPLES = 12  # fewer like examples, even unanimous ones, leave the question to the scorer


class UsageJudge:
    def __init__(self, arrays: Mapping[str, Array], vectors: WordVectors, use_scorer: bool) -> None:
        self._vectors, self._use_scorer = vectors, use_scorer
        self._votes = dict(zip(StringIndex(arrays["likeness"]).strings(), arrays["votes"].tolist(), strict=True))
        self._weights: dict[str | None, dict[str, float]] = {None: {}}  # by owner and trait
        for name, weight in named_weights(arrays).items():
            owner, is_owned, trait = name.partition("|")
            self._weights.setdefault(owner if is_owned else None, {})[trait if is_owned else name] = weight
        owners = StringIndex(arrays["owners"]).strings()
        self._vector_weights = dict(zip(owners, arrays["vector_weights"].astype(np.float32), strict=True))

    def is_functional(self, context: Context) -> bool:
        content, functional = self._like_examples(context)
        if self._use_scorer and ((content and functional) or content + functional < _CONCLUSIVE_EXAMPLES):
            return self._score(context) > 0
        return functional > content

    def _like_examples(self, context: Context) -> tuple[int, int]:
        """How many are of content and of functional usage. While they disagree, ask for a closer likeness."""
        content = functional = 0
        for key in likeness_keys(context):
            if key not in self._votes:
                break
            content, functional = self._votes[key]
            if not (content and functional):
                break
        return content, functional

    def _score(self, context: Context) -> float:
        score = sum(map(self._weights[None].get, general_traits(context), repeat(0.0)))
        traits, neighbours = owned_traits(context), neighbour_vectors(context, self._vectors)
        for owner in vector_owners(context):
            if owner in self._vector_weights:
                score += sum(map(self._weights.get(owner, {}).get, traits, repeat(0.0)))
                score += float(self._vector_weights[owner].dot(neighbours))
        return score


def neighbour_vectors(context: Context, vectors: WordVectors) -> Array:
    """壁 or 開会 before にあたって: only their meanings tell the usages apart."""
    return vectors.matrix.take([vectors.row(context.left_lemma), vectors.row(context.next_predicate)], axis=0).ravel()
