"""Judge a form in its context as functional or content usage."""

from collections.abc import Mapping, Sequence

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.linear import LinearModel
from kakari.models.core.lookup import StringIndex
from kakari.models.functional.evidence import scorer_features, similarity_keys, vector_owners
from kakari.models.functional.matching import Context
from kakari.models.vectors.model import WordVectors

_CONCLUSIVE_EXAMPLES = 12  # fewer similar examples, even unanimous ones, leave the question to the scorer


class UsageJudge:
    """Similar examples vote, as in the paper. Where they are few or disagree, a linear scorer decides."""

    def __init__(self, arrays: Mapping[str, Array], vectors: WordVectors, use_scorer: bool) -> None:
        self._vectors, self._use_scorer = vectors, use_scorer
        keys = StringIndex(arrays["likeness"]).strings()  # the stored name of the similarity keys
        self._votes = dict(zip(keys, arrays["votes"].tolist(), strict=True))
        self._model = LinearModel.from_arrays(arrays)
        self._owners = dict(StringIndex(arrays["owners"]).items())
        # (owners + 1, both neighbours' dimensions); the last row is zeros, for an unknown owner
        self._vector_weights = np.pad(arrays["vector_weights"].astype(np.float32), [(0, 1), (0, 0)])

    def are_functional(self, contexts: Sequence[Context]) -> list[bool]:
        verdicts, doubtful = [], []
        for index, context in enumerate(contexts):
            content, functional = self._similar_examples(context)
            verdicts.append(functional > content)
            if (content and functional) or content + functional < _CONCLUSIVE_EXAMPLES:
                doubtful.append(index)
        if self._use_scorer and doubtful:
            scores = self._scores([contexts[index] for index in doubtful])
            for index, score in zip(doubtful, scores.tolist(), strict=True):
                verdicts[index] = score > 0
        return verdicts

    def _similar_examples(self, context: Context) -> tuple[int, int]:
        """How many are of content and of functional usage. While they disagree, ask for closer ones."""
        content = functional = 0
        for key in similarity_keys(context):
            if key not in self._votes:
                break
            content, functional = self._votes[key]
            if not (content and functional):
                break
        return content, functional

    def _scores(self, contexts: Sequence[Context]) -> Array:
        """The log odds of functional usage."""
        owners = [[self._owners.get(owner, -1) for owner in vector_owners(context)] for context in contexts]
        weights = self._vector_weights[np.array(owners)].sum(axis=1)
        from_vectors = np.vecdot(weights, neighbour_vectors(contexts, self._vectors))
        scores: Array = from_vectors + np.array(self._model.scores(map(scorer_features, contexts)))
        return scores


def neighbour_vectors(contexts: Sequence[Context], vectors: WordVectors) -> Array:
    """(contexts, 2 × dimensions): the vectors of the word before and of the next predicate.

    With 壁 or 開会 before にあたって, only their meanings tell the usages apart.
    """
    rows = [vectors.row(word) for context in contexts for word in (context.left_lemma, context.next_predicate)]
    return vectors.matrix.take(rows, axis=0).reshape(len(contexts), -1)
