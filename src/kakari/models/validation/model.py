"""Judge sentences by their triples: one bad triple makes the sentence bad."""

from collections.abc import Sequence
from typing import NamedTuple

from kakari import protocol
from kakari.models.case.dictionary import load_dictionary
from kakari.models.core.store import ModelFormat
from kakari.models.grammar.lexemes import Words
from kakari.models.particles.model import UNCHECKED, Check, ParticleModel
from kakari.models.validation.partners import Partners
from kakari.models.validation.statistics import Statistics
from kakari.models.validation.triples import Change, Placed

FORMAT = ModelFormat("validation", 2)
THRESHOLD = 0.5
_LABELLED_OK, _LABELLED_ILL_FORMED = 0.9, 0.1  # the least and the most that a triple with that label scores
_KEPT_PARTICLE = 0.2  # scales the odds against a particle that the source has too: only the new word can spoil it
_DOUBTED = 0.95  # the particle model has an objection, if not yet enough for a verdict


class Question(NamedTuple):
    """A sentence, and the triples to judge in it."""

    words: Words
    changes: Sequence[Change]


class Validator:
    def __init__(self, partners: Partners, particles: ParticleModel | None, threshold: float = THRESHOLD) -> None:
        """Without `particles`, the scores are those of `partners` as they stand."""
        self._partners, self._particles, self._threshold = partners, particles, threshold

    def judge(self, questions: Sequence[Question]) -> list[protocol.Validation]:
        checks: list[dict[int, Check]] = [{} for _ in questions]
        if self._particles:
            asked = [{placed.particle for placed, _ in question.changes} for question in questions]
            checks = self._particles.check([question.words.lexemes for question in questions], asked)
        fits = iter(self._fits([change for question in questions for change in question.changes]))
        validations = []
        for question, own in zip(questions, checks, strict=True):
            judged = [self._judge(question.words, change, next(fits), own) for change in question.changes]
            validations.append(self._verdict([triple for triple in judged if triple]))
        return validations

    def _fits(self, changes: Sequence[Change]) -> list[float | None]:
        """How well each triple's words go together; None without evidence."""
        covers = self._partners.statistics.covers
        covered = [index for index, (placed, _) in enumerate(changes) if placed.is_argument and covers(placed.triple)]
        triples, sources = [changes[index][0].triple for index in covered], [changes[index][1] for index in covered]
        scores = dict(zip(covered, self._partners.score(triples, sources).tolist(), strict=True))
        return list(map(scores.get, range(len(changes))))

    def _judge(
        self, words: Words, change: Change, fit: float | None, checks: dict[int, Check]
    ) -> protocol.Triple | None:
        placed, source = change
        check, particle = checks.get(placed.particle, UNCHECKED), words[placed.particle]
        if source:
            check = check._replace(score=check.score / (check.score + _KEPT_PARTICLE * (1 - check.score)))
        score = self._score(placed, fit, check) if self._particles else fit
        if score is None:
            return None
        score = round(score, 4)
        return {
            "verb": placed.triple.verb,
            "case": placed.triple.case,
            "noun": placed.triple.noun,
            "start": placed.start,
            "end": placed.end,
            "particle": {"start": particle["start"], "end": particle["end"]},
            "score": score,
            "suggestion": check.better if score < self._threshold and check.score < _DOUBTED else None,
        }

    def _score(self, placed: Placed, fit: float | None, check: Check) -> float | None:
        """The chance that the particle is right and the words go together. None if there is nothing to judge."""
        score = check.score
        if fit is not None:
            score *= 1 - (1 - fit) * placed.confidence**2  # a pair that the parser made up is nobody's fault
        label = self._partners.precedents.labels.get(placed.triple) if placed.is_argument else None
        if label is not None:  # it has the last word on its own triple
            return max(score, _LABELLED_OK) if label else min(score, _LABELLED_ILL_FORMED)
        # The particle model may doubt any particle, but vouches only for an argument with a word that we know.
        is_judged = fit is not None or check.score < _DOUBTED
        return score if is_judged or (placed.is_argument and self._partners.statistics.has_met(placed.triple)) else None

    def _verdict(self, triples: list[protocol.Triple]) -> protocol.Validation:
        if not triples:
            return {"verdict": "unknown", "score": None, "triples": []}
        lowest = min(triple["score"] for triple in triples)
        return {"verdict": "ill_formed" if lowest < self._threshold else "ok", "score": lowest, "triples": triples}


def shipped_statistics() -> Statistics:
    return Statistics(FORMAT.open().arrays, load_dictionary(None, None).thesaurus)
