"""Score whether a verb and a noun go together in a case: by one of the paper's models, or by all the evidence."""

from collections.abc import Sequence

import numpy as np

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.case.fillers import fillers_of
from kakari.models.core.arrays import Array, sigmoid
from kakari.models.core.store import StoredModel
from kakari.models.validation.evidence import own_features, source_features
from kakari.models.validation.negatives import FARTHEST, classes_of, mix, neg_score
from kakari.models.validation.precedents import Precedents, unpack_examples
from kakari.models.validation.rivals import Rivals
from kakari.models.validation.statistics import Statistics
from kakari.models.validation.triples import Triple

COMBINED = "combined"
METHODS = (COMBINED, "prob", "mi", "dice", "neg", "com")


class Partners:
    def __init__(self, stored: StoredModel, frames: FrameDictionary, method: str = COMBINED) -> None:
        frames.thesaurus.vectors.check_trained_with(stored)
        self._arrays, self._beta, self._method = stored.arrays, stored.config["beta"], method
        self._thesaurus, self._fillers = frames.thesaurus, fillers_of(frames)
        self.statistics = Statistics(stored.arrays, frames.thesaurus)
        self.precedents = Precedents(unpack_examples(stored.arrays)[0], frames.thesaurus)
        self._rivals = Rivals(stored.arrays, self.statistics)

    def score(self, triples: Sequence[Triple], sources: Sequence[Triple | None]) -> Array:
        """From 0 to 1, for triples that the statistics cover."""
        if not triples:
            return np.zeros(0)
        arrays, measures = self._arrays, self.statistics.measure(triples)
        pos = {"prob": measures.log_prob + 17, "mi": measures.mi + 1, "dice": measures.log_dice + 10}
        if self._method in pos:
            return sigmoid(pos[self._method] / 2)
        neg = neg_score(classes_of(measures), arrays["negatives"], arrays.get("positives"))
        com = mix(measures.mi, neg, arrays["confidences"], self._beta)
        if self._method != COMBINED:
            return com if self._method == "com" else neg / FARTHEST
        own = own_features(triples, measures, com, neg, self._fillers, self.precedents)
        scores = sigmoid(self._logits(triples, sources, own))
        for index in np.flatnonzero(measures.log_count == 0).tolist():
            scores[index] = min(scores[index], self._rivals.ceiling(triples[index]))
        return scores

    def _logits(self, triples: Sequence[Triple], sources: Sequence[Triple | None], own: Array) -> Array:
        alone, with_source = self._arrays["weights_alone"], self._arrays["weights_with_source"]
        own = own[:, : len(alone)]
        logits: Array = own @ alone
        known = {index: old for index, old in enumerate(sources) if old and self.statistics.covers(old)}
        if known:
            new, old = [triples[index] for index in known], list(known.values())
            change = source_features(new, old, self.statistics, self._thesaurus, self.precedents)
            logits[list(known)] = np.hstack([own[list(known)], change])[:, : len(with_source)] @ with_source
        return logits
