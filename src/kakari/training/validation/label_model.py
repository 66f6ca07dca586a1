"""Everything that validation learns from labels: Neg, Com, and the weights of all the evidence."""

from collections.abc import Sequence

import numpy as np

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.case.fillers import fillers_of
from kakari.models.core.arrays import Array
from kakari.models.validation.evidence import own_features, source_features
from kakari.models.validation.precedents import Example, Precedents, pack_examples
from kakari.models.validation.statistics import Statistics
from kakari.models.validation.triples import Triple
from kakari.protocol.errors import InputError
from kakari.training.logistic import fit_logistic
from kakari.training.validation.com import fit_com

_PENALTY = 3.0
_REAL_WEIGHT = 0.5  # of all the real triples, against all the labelled
_CORRUPTED_WEIGHT = 0.05  # against a real triple
_BIAS = 0  # the column of `own_features` that is always 1
_FALSE_ALARMS = 0.01  # the share of real text's triples that may score below a half


def learn_from_labels(
    examples: Sequence[Example], real: Sequence[Triple], statistics: Statistics, frames: FrameDictionary
) -> tuple[dict[str, Array], float]:
    """The arrays, and β. `real` holds triples of well-formed text that the raw text did not include."""
    precedents, fillers = Precedents(examples, frames.thesaurus), fillers_of(frames)
    covered = [example for example in examples if statistics.covers(example.triple)]
    real = [triple for triple in real if statistics.covers(triple)]
    triples, is_ok = [example.triple for example in covered], np.array([example.is_ok for example in covered])
    if len(set(is_ok)) < 2 or not real:
        raise InputError("the labels need both ok and ill_formed triples, of words that the raw text has")
    com, held_out_neg = fit_com(statistics.measure(triples), is_ok)

    def features_of(some: Sequence[Triple], neg: Array | None = None) -> Array:
        measures = statistics.measure(some)
        neg = com.neg(measures) if neg is None else neg
        return own_features(some, measures, com.score(measures, neg), neg, fillers, precedents)

    sources = {row: one.source for row, one in enumerate(covered) if one.source and statistics.covers(one.source)}
    if not sources:
        raise InputError("no labelled paraphrase has a source that differs from it in one noun or verb")
    labelled, rows = features_of(triples, held_out_neg), list(sources)
    alone = _fit_alone(labelled, is_ok, features_of(real), features_of(_corrupt(real)))
    change = source_features(
        [triples[row] for row in rows], [*sources.values()], statistics, frames.thesaurus, precedents
    )
    arrays = {
        "negatives": com.negatives,
        "positives": com.positives,
        "confidences": com.confidences,
        "weights_alone": alone,
        "weights_with_source": _fit_with_source(labelled[rows], change, is_ok[rows], alone),
    }
    return arrays | pack_examples(examples, real), com.beta


def _fit_alone(labelled: Array, is_ok: Array, real: Array, corrupted: Array) -> Array:
    """On the labels, real text, and the same text with the wrong nouns. Each of the three is (triples, features)."""
    real_weight = _REAL_WEIGHT * len(labelled) / len(real)
    labels = np.concatenate([is_ok, np.ones(len(real)), np.zeros(len(corrupted))])
    sizes = len(labelled), len(real), len(corrupted)
    importance = np.repeat([1, real_weight, _CORRUPTED_WEIGHT * real_weight], sizes)
    weights = fit_logistic(np.vstack([labelled, real, corrupted]), labels, _PENALTY, importance)
    weights[_BIAS] -= np.quantile(real @ weights, _FALSE_ALARMS)
    return weights


def _fit_with_source(own: Array, change: Array, is_ok: Array, weights_alone: Array) -> Array:
    """A source is more evidence, on the same scale: on average, it leaves the log odds where they were."""
    features = np.hstack([own, change])
    weights = fit_logistic(features, is_ok.astype(float), _PENALTY)
    weights[_BIAS] += np.mean(own @ weights_alone - features @ weights)
    return weights


def _corrupt(real: Sequence[Triple]) -> list[Triple]:
    """Each with another's noun."""
    return [triple._replace(noun=real[index // 3].noun) for index, triple in enumerate(real)]
