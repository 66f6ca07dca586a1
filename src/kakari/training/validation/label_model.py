"""Everything that validation learns from labels: Neg, Com, and the weights of all the evidence."""

from collections.abc import Sequence

import numpy as np

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.case.fillers import fillers_of
from kakari.models.core.arrays import Array
from kakari.models.grammar.cases import GA, NI, WO
from kakari.models.validation.evidence import own_features, source_features
from kakari.models.validation.precedents import Example, Precedents, pack_examples
from kakari.models.validation.statistics import Statistics
from kakari.models.validation.triples import Triple
from kakari.protocol.errors import InputError
from kakari.training.logistic import fit_logistic
from kakari.training.validation.com import fit_com

_PENALTY = 2.0
_CORRUPTED_WEIGHT = 0.2  # against a real triple
_BIAS = 0  # the column of `own_features` that is always 1
_FALSE_ALARMS = 0.028  # the share of real text's triples that may be called ill-formed


def learn_from_labels(
    examples: Sequence[Example], real: Sequence[Triple], statistics: Statistics, frames: FrameDictionary
) -> tuple[dict[str, Array], float]:
    """The arrays, and β. `real` holds triples of well-formed text that the raw text did not include."""
    examples = [example for example in examples if statistics.covers(example.triple)]
    real = [triple for triple in real if statistics.covers(triple)]
    triples, is_ok = [example.triple for example in examples], np.array([example.is_ok for example in examples])
    if len(set(is_ok)) < 2 or not real:
        raise InputError("the labels need both ok and ill_formed triples, of words that the raw text has")
    measures = statistics.measure(triples)
    com, precedents, fillers = fit_com(measures, is_ok), Precedents(examples, frames.thesaurus), fillers_of(frames)

    def features_of(unlabelled: Sequence[Triple]) -> Array:
        measured = statistics.measure(unlabelled)
        return own_features(unlabelled, measured, com.score(measured), fillers, precedents)

    labelled = own_features(triples, measures, com.held_out, fillers, precedents)
    arrays = {
        "negatives": com.negatives,
        "confidences": com.confidences,
        "weights_alone": _fit_alone(labelled, is_ok, features_of(real), features_of(_corrupt(real))),
        "weights_with_source": _fit_with_source(labelled, examples, statistics, frames),
    }
    return arrays | pack_examples(examples, real), com.beta


def _fit_alone(labelled: Array, is_ok: Array, real: Array, corrupted: Array) -> Array:
    """With no source, the rivals are real text, and the same text with a particle or a noun gone wrong.

    Each of the three is (triples, features).
    """
    real_weight = len(labelled) / len(real)  # in all, as much as the labels
    labels = np.concatenate([is_ok, np.ones(len(real)), np.zeros(len(corrupted))])
    sizes = len(labelled), len(real), len(corrupted)
    importance = np.repeat([1, real_weight, _CORRUPTED_WEIGHT * real_weight], sizes)
    weights = fit_logistic(np.vstack([labelled, real, corrupted]), labels, _PENALTY, importance)
    weights[_BIAS] -= np.quantile(real @ weights, _FALSE_ALARMS)
    return weights


def _fit_with_source(
    labelled: Array, examples: Sequence[Example], statistics: Statistics, frames: FrameDictionary
) -> Array:
    """On the examples that have a source, with the features of the change after their own."""
    sources = {row: one.source for row, one in enumerate(examples) if one.source and statistics.covers(one.source)}
    if not sources:
        raise InputError("no labelled paraphrase has a source that differs from it in one noun or verb")
    rows, old = list(sources), list(sources.values())
    new = [examples[row].triple for row in rows]
    change = source_features(new, statistics.measure(new), old, statistics.measure(old), frames)
    is_ok = np.array([examples[row].is_ok for row in rows], float)
    return fit_logistic(np.hstack([labelled[rows], change]), is_ok, _PENALTY)


def _corrupt(real: Sequence[Triple]) -> list[Triple]:
    """In turn: another triple's noun, and another of the three commonest particles."""
    corrupted = []
    for index, triple in enumerate(real):
        turn, changes_particle = divmod(index, 2)
        if changes_particle:
            others = [case for case in (GA, WO, NI) if case != triple.case]
            corrupted.append(triple._replace(case=others[turn % 2]))
        else:
            corrupted.append(triple._replace(noun=real[index // 3].noun))
    return corrupted
