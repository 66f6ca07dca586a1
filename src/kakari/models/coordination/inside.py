"""A trained model's scores for Inside edges, which are most of a graph and come in few kinds."""

from functools import lru_cache

from kakari.models.coordination import graph
from kakari.models.coordination.features import THETA, Alignment, SentenceFeatures, diagonal_names, edge_names
from kakari.models.core.linear import LinearModel

_NEARNESS = (False, True)


class InsideScorer:
    """Scores each kind of edge once, both far from the diagonal and near it."""

    def __init__(self, model: LinearModel) -> None:
        self._model = model
        self._of_alignment = lru_cache(maxsize=2**10)(self._score_alignment)
        self._of_ending = lru_cache(maxsize=2**12)(self._score_ending)

    def for_sentence(self, features: SentenceFeatures) -> graph.InsideScores:
        skips = list(map(self._of_ending, features.endings))

        def scores(row: int, column: int) -> tuple[float, float, float]:
            is_near = column - row <= THETA
            diagonal = self._of_alignment(features.alignment(row, column))
            (down, _), (_, across) = skips[row], skips[column]
            return diagonal[is_near], down[is_near], across[is_near]

        return scores

    def _score_alignment(self, alignment: Alignment) -> list[float]:
        names = diagonal_names(alignment)
        return self._model.scores(edge_names(graph.DIAGONAL, names, is_near) for is_near in _NEARNESS)

    def _score_ending(self, ending: str) -> tuple[list[float], list[float]]:
        """For skipping a bunsetsu that ends so: in the left conjunct, and in the right one."""
        labels = graph.DOWN, graph.ACROSS
        scores = self._model.scores(edge_names(label, [ending], is_near) for label in labels for is_near in _NEARNESS)
        return scores[:2], scores[2:]
