"""Judge sentences by their triples: one bad triple makes the sentence bad."""

from collections.abc import Sequence

import numpy as np

from kakari import protocol
from kakari.models.case.dictionary import FrameDictionary, load_dictionary
from kakari.models.case.fillers import fillers_of
from kakari.models.core.arrays import Array, sigmoid
from kakari.models.core.store import ModelFormat, StoredModel
from kakari.models.validation.evidence import own_features, source_features
from kakari.models.validation.negatives import FARTHEST, classes_of, distance_to_nearest, mix
from kakari.models.validation.precedents import Precedents, unpack_examples
from kakari.models.validation.statistics import Measures, Statistics
from kakari.models.validation.triples import PARTICLES, Placed, Triple

FORMAT = ModelFormat("validation", 1)
METHODS = ("combined", "prob", "mi", "dice", "neg", "com")
THRESHOLD = 0.5
_USUAL_CASE = 0.15  # of a verb's arguments

Change = tuple[Placed, Triple | None]  # a triple to judge, and the source's that it took the place of


def changed_triples(triples: Sequence[Placed], source: Sequence[Placed]) -> list[Change]:
    """The triples that the source lacks; all of them, if there is no source."""
    old, new = {placed.triple: None for placed in source}, {placed.triple for placed in triples}
    gone = [triple for triple in old if triple not in new]
    return [(placed, _counterpart(placed.triple, gone)) for placed in triples if placed.triple not in old]


def _counterpart(triple: Triple, gone: Sequence[Triple]) -> Triple | None:
    """The first that differs from `triple` in its verb or in its noun alone."""
    for old in gone:
        if old.case == triple.case and (old.verb == triple.verb or old.noun == triple.noun):
            return old
    return None


class Validator:
    def __init__(
        self, stored: StoredModel, frames: FrameDictionary, method: str = "combined", threshold: float = THRESHOLD
    ) -> None:
        frames.thesaurus.vectors.check_trained_with(stored)
        self.statistics = Statistics(stored.arrays, frames.thesaurus)
        self._arrays, self._beta = stored.arrays, stored.config["beta"]
        self._precedents = Precedents(unpack_examples(stored.arrays)[0], frames.thesaurus)
        self._fillers = fillers_of(frames)
        self._frames, self._method, self._threshold = frames, method, threshold

    def judge(self, sentences: Sequence[Sequence[Change]]) -> list[protocol.Validation]:
        """A verdict on each sentence, from its changed triples. A triple without evidence is left out."""
        covered = [[change for change in changes if self.statistics.covers(change[0].triple)] for changes in sentences]
        changes = [change for some in covered for change in some]
        triples, sources = [placed.triple for placed, _ in changes], [source for _, source in changes]
        scores = self.score(triples, sources).round(4).tolist()
        suggestions = self._suggest(
            [placed for (placed, _), score in zip(changes, scores, strict=True) if score < self._threshold]
        )
        remaining = iter(scores)
        return [self._verdict([(placed, next(remaining)) for placed, _ in some], suggestions) for some in covered]

    def score(self, triples: Sequence[Triple], sources: Sequence[Triple | None] = ()) -> Array:
        return self._score(triples, self.statistics.measure(triples), sources) if triples else np.zeros(0)

    def _score(self, triples: Sequence[Triple], measures: Measures, sources: Sequence[Triple | None] = ()) -> Array:
        arrays = self._arrays
        distances = distance_to_nearest(classes_of(measures), arrays["negatives"])
        com = mix(measures.mi, distances, arrays["confidences"], self._beta)
        if self._method != "combined":  # the paper's models alone, squeezed into 0 to 1
            pos = {"prob": measures.log_prob + 17, "mi": measures.mi + 1, "dice": measures.log_dice + 10}
            if self._method in pos:
                return sigmoid(pos[self._method] / 2)
            return com if self._method == "com" else distances / FARTHEST
        own = own_features(triples, measures, com, self._fillers, self._precedents)
        logits = own @ arrays["weights_alone"]
        known = {index: old for index, old in enumerate(sources) if old and self.statistics.covers(old)}
        if known:
            new, old = [triples[index] for index in known], list(known.values())
            change = source_features(new, self.statistics.measure(new), old, self.statistics.measure(old), self._frames)
            logits[list(known)] = np.hstack([own[list(known)], change]) @ arrays["weights_with_source"]
        for index, triple in enumerate(triples):
            if triple in self._precedents.labels:  # a label has the last word on its own triple
                is_ok = self._precedents.labels[triple]
                logits[index] = max(logits[index], 1) if is_ok else min(logits[index], -1)
        return sigmoid(logits)

    def _suggest(self, doubtful: Sequence[Placed]) -> dict[Placed, str]:
        """The best particle that the verb often takes and has not already used, if it is well formed."""
        trials = [
            (placed, case)
            for placed in doubtful
            for case in PARTICLES
            if case not in {*placed.siblings, placed.triple.case}
        ]
        if not trials:
            return {}
        triples = [placed.triple._replace(case=case) for placed, case in trials]
        measures = self.statistics.measure(triples)
        # Nearly any noun can take で with any verb, but that mends nothing.
        is_usual = measures.log_case_share > np.log(_USUAL_CASE)
        scores = self._score(triples, measures) * is_usual
        worst_first = [trials[index] for index in np.argsort(scores) if scores[index] >= self._threshold]
        return {placed: PARTICLES[case] for placed, case in worst_first}  # the last for each stays

    def _verdict(self, scored: Sequence[tuple[Placed, float]], suggestions: dict[Placed, str]) -> protocol.Validation:
        if not scored:
            return {"verdict": "unknown", "score": None, "triples": []}
        lowest = min(score for _, score in scored)
        triples: list[protocol.Triple] = [
            {
                "verb": placed.triple.verb,
                "case": placed.triple.case,
                "noun": placed.triple.noun,
                "start": placed.start,
                "end": placed.end,
                "score": score,
                "suggestion": suggestions.get(placed) if score < self._threshold else None,
            }
            for placed, score in scored
        ]
        return {"verdict": "ill_formed" if lowest < self._threshold else "ok", "score": lowest, "triples": triples}


def shipped_statistics() -> Statistics:
    return Statistics(FORMAT.open().arrays, load_dictionary(None, None).thesaurus)
