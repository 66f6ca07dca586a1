"""Everything that validation learns from labels: Neg, Com, and the weights of all the evidence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.case.fillers import fillers_of
from kakari.models.core.arrays import Array
from kakari.models.validation.evidence import own_features, source_features
from kakari.models.validation.negatives import classes_of, distance_to_nearest, fit_confidence, mix
from kakari.models.validation.precedents import Example, Precedents, pack_examples
from kakari.models.validation.statistics import Measures, Statistics
from kakari.models.validation.triples import PARTICLES, Triple
from kakari.protocol.errors import InputError
from kakari.training.evaluation.curve import average_precision

_FOLDS = 5
_PENALTY = 2.0
_FALSE_ALARMS = 0.028  # the share of real text's triples that may be called ill-formed


class Com(NamedTuple):
    negatives: Array
    confidences: Array
    beta: float
    held_out: Array  # each example's score, from negatives of other folds

    def score(self, measures: Measures) -> Array:
        return mix(measures.mi, distance_to_nearest(classes_of(measures), self.negatives), self.confidences, self.beta)


def fit_com(measures: Measures, is_ok: Array) -> Com:
    classes, folds, distances = classes_of(measures), np.arange(len(is_ok)) % _FOLDS, np.zeros(len(is_ok))
    for fold in range(_FOLDS):
        distances[folds == fold] = distance_to_nearest(classes[folds == fold], classes[(folds != fold) & ~is_ok])
    confidences = np.array([fit_confidence(scores, is_ok) for scores in (measures.mi, distances)])
    mixed = {beta / 10: mix(measures.mi, distances, confidences, beta / 10) for beta in range(1, 10)}
    beta = max(mixed, key=lambda beta: average_precision(zip(mixed[beta].tolist(), is_ok.tolist(), strict=True)))
    return Com(classes[~is_ok], confidences, beta, mixed[beta])


def learn_from_labels(
    examples: Sequence[Example], real: Sequence[Triple], statistics: Statistics, frames: FrameDictionary
) -> tuple[dict[str, Array], float]:
    """The arrays, and β. `real` holds triples of well-formed text that the raw text did not include."""
    from kakari.training.logistic import fit_logistic

    examples = [example for example in examples if statistics.covers(example.triple)]
    real = [triple for triple in real if statistics.covers(triple)]
    triples, is_ok = [example.triple for example in examples], np.array([example.is_ok for example in examples])
    if len(set(is_ok)) < 2 or not real:
        raise InputError("the labels need both ok and ill_formed triples, of words that the raw text has")
    measures = statistics.measure(triples)
    com, precedents, fillers = fit_com(measures, is_ok), Precedents(examples, frames.thesaurus), fillers_of(frames)
    own = own_features(triples, measures, com.held_out, fillers, precedents)

    # With no source, the rivals are real text, and the same text with a particle or a noun gone wrong.
    corrupted = _corrupt(real)
    real_features, wrong_features = (
        own_features(some, found := statistics.measure(some), com.score(found), fillers, precedents)
        for some in (real, corrupted)
    )
    features, labels = (
        np.vstack([own, real_features, wrong_features]),
        np.r_[is_ok, np.ones(len(real)), np.zeros(len(corrupted))],
    )
    weights = np.r_[
        np.ones(len(own)), np.full(len(real), len(own) / len(real)), np.full(len(corrupted), 0.2 * len(own) / len(real))
    ]
    alone = fit_logistic(features, labels, _PENALTY, weights)
    alone[0] -= np.quantile(real_features @ alone, _FALSE_ALARMS)  # the first feature is the constant

    sourced = {i: e.source for i, e in enumerate(examples) if e.source and statistics.covers(e.source)}
    if not sourced:
        raise InputError("no labelled paraphrase has a source that differs from it in one noun or verb")
    new, old = [triples[index] for index in sourced], list(sourced.values())
    change = source_features(new, statistics.measure(new), old, statistics.measure(old), frames)
    with_source = fit_logistic(np.hstack([own[list(sourced)], change]), is_ok[list(sourced)].astype(float), _PENALTY)
    arrays = {
        "negatives": com.negatives,
        "confidences": com.confidences,
        "weights_alone": alone,
        "weights_with_source": with_source,
    }
    return arrays | pack_examples(examples, real), com.beta


def _corrupt(real: Sequence[Triple]) -> list[Triple]:
    """Half get another of the three commonest particles, and half another triple's noun."""
    core = list(PARTICLES)[:3]
    others = [[case for case in core if case != triple.case] for triple in real]
    return [
        triple._replace(case=others[index][index // 2 % 2])
        if index % 2
        else triple._replace(noun=real[index // 3].noun)
        for index, triple in enumerate(real)
    ]
