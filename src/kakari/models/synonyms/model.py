"""Score each word's synonyms in its sentence, and keep those that are likely to stand there."""

from collections.abc import Iterator, Sequence

import numpy as np

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array, sigmoid
from kakari.models.core.linear import LinearModel
from kakari.models.core.lookup import StringIndex
from kakari.models.synonyms.evidence import Evidence
from kakari.models.synonyms.spans import WordSpotter
from kakari.models.synonyms.table import SynonymTable
from kakari.models.synonyms.uses import PlacedUse, Use
from kakari.models.synonyms.vocabulary import Vocabulary
from kakari.protocol import Candidate, Synonyms

MIN_SCORE = 0.48
_MOST_CANDIDATES = 8
# What a context may add to the log odds. Two candidates in three cannot reach `min_score`, and need not be scored.
_MOST_GAIN, _MOST_GAIN_ALONE = 1.8, 3.5
_MARGIN = 0.001  # scores are rounded to this, and never reach either end of their table's interval


class SynonymFinder:
    """A batch's candidates lie in parallel arrays: the use that each is for, its word, and its score."""

    def __init__(
        self, domains: Sequence[SynonymTable], general: SynonymTable, frames: FrameDictionary, min_score: float
    ) -> None:
        self._tables = [general, *reversed(domains)]  # each one's scores lie in a unit interval above the last's
        self._vocabulary, self._min_score = Vocabulary(self._tables), min_score
        calibrated = general if general.is_calibrated else SynonymTable.open()
        self.spotter = WordSpotter(domains, general, StringIndex(calibrated.arrays["set_phrases"]))
        self._evidence = Evidence(self._vocabulary, calibrated, frames)
        self._weights = calibrated.arrays["context_weights"]
        self._sparse = LinearModel.from_arrays(calibrated.arrays, "lexical_")

    def __call__(self, sentences: Sequence[Sequence[PlacedUse]]) -> list[list[Synonyms]]:
        placed = [one for sentence in sentences for one in sentence]
        candidates: list[dict[str, Candidate]] = [{} for _ in placed]
        for owner, candidate in self._ranked(placed):
            if len(candidates[owner]) < _MOST_CANDIDATES:
                candidates[owner].setdefault(candidate["lemma"], candidate)
        remaining = iter(candidates)
        return [
            [
                {"start": start, "end": end, "lemma": use.word.lemma, "candidates": list(found.values())}
                for (use, start, end), found in zip(sentence, remaining, strict=False)
                if found
            ]
            for sentence in sentences
        ]

    def _ranked(self, placed: Sequence[PlacedUse]) -> Iterator[tuple[int, Candidate]]:
        """The candidates that are good enough, best first, each with the index of its use."""
        owners, words, priors, floors = self._candidates(placed)
        limits = np.array([_MOST_GAIN_ALONE if one.use.is_alone else _MOST_GAIN for one in placed])[owners]
        may_pass = floors + sigmoid(priors + limits) >= self._min_score - _MARGIN
        owners, words, priors, floors, limits = (each[may_pass] for each in (owners, words, priors, floors, limits))
        if not len(owners):
            return
        asked, renumbered = np.unique(owners, return_inverse=True)
        gains = self._gains([placed[index].use for index in asked.tolist()], renumbered, words)
        scores = floors + sigmoid(priors + np.minimum(gains, limits)).clip(_MARGIN, 1 - _MARGIN)
        order = np.argsort(-scores, kind="stable")
        scores = scores.round(3)
        order = order[scores[order] >= self._min_score]
        lemmas, types = self._vocabulary.lemmas[words[order]], self._vocabulary.conjugation_types[words[order]]
        for owner, lemma, score, kind in zip(
            owners[order].tolist(), lemmas, scores[order].tolist(), types, strict=True
        ):
            yield owner, {"lemma": lemma, "score": score, "conjugation_type": kind or None}

    def _candidates(self, placed: Sequence[PlacedUse]) -> tuple[Array, Array, Array, Array]:
        """Owners, words, log odds out of context, and the floor of the table that each comes from."""
        keys = [one.use.word.key for one in placed]
        found = []
        for floor, table in enumerate(self._tables):
            owners, words, priors = self._vocabulary.synonyms(floor, table.words.numbers(keys))
            found.append((owners, words, _log_odds(priors.astype(float)), np.full(len(owners), floor)))
        owners, words, priors, floors = map(np.concatenate, zip(*found, strict=True))
        return owners, words, priors, floors

    def _gains(self, uses: Sequence[Use], owners: Array, words: Array) -> Array:
        """What the context adds to each candidate's log odds."""
        dense = self._evidence.features(uses, owners, words) @ self._weights
        sparse = self._sparse.weights_of(self._evidence.keys(uses, owners, words)).sum(axis=0)
        gains: Array = dense + sparse
        return gains


def _log_odds(chances: Array) -> Array:
    chances = chances.clip(_MARGIN / 10, 1 - _MARGIN / 10)
    log_odds: Array = np.log(chances / (1 - chances))
    return log_odds
