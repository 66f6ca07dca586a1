"""Fit the weights that join the frames' opinion of a hidden case with the parser's."""

from collections.abc import Collection, Iterable, Iterator

import numpy as np
from scipy import sparse

from kakari.models.case.clauses import CHOICES, Clauses
from kakari.models.case.dictionary import FrameDictionary
from kakari.models.case.evidence import KINDS, case_features
from kakari.models.case.matching import FrameMatches
from kakari.models.core.arrays import Array
from kakari.protocol.errors import InputError
from kakari.training.analysis import Parsed
from kakari.training.datasets.implied import hidden_cases
from kakari.training.datasets.knp import GoldSentence
from kakari.training.logistic import fit_choices
from kakari.training.unseen import gold_indices

_PENALTY = 3.0


def fit_weights(dictionary: FrameDictionary, parses: Iterable[tuple[GoldSentence, Parsed]]) -> Array:
    """(kinds of argument, cases + 1, features): a row for each case, and a last one that all share."""
    features: dict[str, list[Array]] = {kind: [] for kind in KINDS}
    is_right: dict[str, list[list[bool]]] = {kind: [] for kind in KINDS}
    for gold, parsed in parses:
        for kind, of_argument, labels in _labelled_arguments(dictionary, gold, parsed):
            features[kind].append(of_argument)
            is_right[kind].append([case in labels for case in CHOICES])
    if not all(features.values()):
        raise InputError("the treebank needs case labels on both topics and relative clauses")
    return np.array([_fit(np.array(features[kind]), np.array(is_right[kind])) for kind in KINDS], np.float32)


def _fit(features: Array, is_right: Array) -> Array:
    """From (arguments, cases, features) and (arguments, cases)."""
    arguments, cases, width = features.shape
    # Each case's features meet two rows of weights: its own, and the shared one.
    rows_met = np.hstack([np.eye(cases), np.ones((cases, 1))]).astype(np.float32)  # (cases, cases + 1)
    options = np.einsum("acf,cr->acrf", features, rows_met).reshape(arguments * cases, -1)
    sizes = np.full(arguments, cases)
    weights = fit_choices(sparse.csr_array(options), sizes, is_right.ravel(), np.ones(arguments), _PENALTY)
    return weights.reshape(cases + 1, width)


def _labelled_arguments(
    dictionary: FrameDictionary, gold: GoldSentence, parsed: Parsed
) -> Iterator[tuple[str, Array, Collection[str]]]:
    """The kind, features and right cases of each hidden case whose arc the parser found."""
    ours = gold_indices(gold, parsed)
    for kind, gold_predicate, gold_argument, labels in hidden_cases(gold):
        predicate = ours.get(gold_predicate, -1)
        links = parsed.links.get(predicate, [])
        for argument, link in enumerate(links):
            logits = parsed.scores.case_logits(predicate, link.argument)
            if link.argument == ours.get(gold_argument) and link.kind == kind and logits is not None:
                clauses = Clauses()
                clauses.add(parsed.phrases, predicate, links)
                matches = FrameMatches(dictionary, clauses, {})
                yield kind, case_features(matches, matches.assign(), [argument], logits[None])[0], labels
