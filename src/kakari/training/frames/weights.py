"""Fit the weights that join the frames' opinion with the parser's: of hidden cases, and of implicit arguments."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from kakari.models.case.clauses import CHOICES, Clause
from kakari.models.case.dictionary import FrameDictionary
from kakari.models.case.evidence import KINDS, case_features
from kakari.models.case.implicit import KIND_OF_OPTION, OPTIONS, PHRASES, Slots, Weights
from kakari.models.case.matching import FrameMatches
from kakari.models.case.model import CaseAnalyzer
from kakari.models.core.arrays import Array
from kakari.models.parser.outputs import CORE_CASES, IMPOSSIBLE, REFERENTS
from kakari.protocol.errors import InputError
from kakari.training.analysis import Parsed
from kakari.training.datasets.implied import hidden_cases
from kakari.training.datasets.knp import OPTIONAL, GoldSentence
from kakari.training.logistic import fit_choices
from kakari.training.unseen import gold_indices

_PENALTY = 3.0
_BATCH_SENTENCES = 256

Parses = Sequence[tuple[GoldSentence, Parsed]]


def fit_weights(dictionary: FrameDictionary, parses: Parses) -> dict[str, Array]:
    """Those of implicit arguments are left out if the parser or the treebank knows nothing of them."""
    batches = [parses[start : start + _BATCH_SENTENCES] for start in range(0, len(parses), _BATCH_SENTENCES)]
    weights = {"weights": _fit_hidden_cases(dictionary, batches)}
    if any(bunsetsu.absent for gold, _ in parses for bunsetsu in gold.bunsetsu):
        stored = replace(dictionary.stored, arrays=dictionary.stored.arrays | weights)
        analyzer = CaseAnalyzer(FrameDictionary(stored, dictionary.thesaurus))
        if labelled := [found for batch in batches for found in _labelled_slots(analyzer, batch)]:
            weights |= _fit_implicit(labelled).to_arrays()
    return weights


def _fit_hidden_cases(dictionary: FrameDictionary, batches: Sequence[Parses]) -> Array:
    """(kinds of argument, cases + 1, features): a row for each case, and a last one that all share."""
    analyzer = CaseAnalyzer(dictionary, "network")
    labelled = [found for batch in batches for found in _labelled_arguments(dictionary, analyzer, batch)]
    by_kind = [[(features, is_right) for own, features, is_right in labelled if own == kind] for kind in KINDS]
    if not all(by_kind):
        raise InputError("the treebank needs case labels on both topics and relative clauses")
    return np.array([_fit_cases(*map(np.array, zip(*own, strict=True))) for own in by_kind], np.float32)


def _fit_cases(features: Array, is_right: Array) -> Array:
    """From (arguments, cases, features) and (arguments, cases)."""
    arguments, cases, width = features.shape
    # Each case's features meet two rows of weights: its own, and the shared one.
    rows_met = np.hstack([np.eye(cases), np.ones((cases, 1))]).astype(np.float32)  # (cases, cases + 1)
    options = np.einsum("acf,cr->acrf", features, rows_met).reshape(arguments * cases, -1)
    sizes = np.full(arguments, cases)
    weights = fit_choices(sparse.csr_array(options), sizes, is_right.ravel(), np.ones(arguments), _PENALTY)
    return weights.reshape(cases + 1, width)


def _labelled_arguments(
    dictionary: FrameDictionary, analyzer: CaseAnalyzer, parses: Parses
) -> Iterator[tuple[str, Array, list[bool]]]:
    """The kind, features and right cases of each hidden case whose arc the parser found."""
    sentences = [parsed.linked for _, parsed in parses]
    labels = {}
    for (gold, parsed), sentence in zip(parses, sentences, strict=True):
        ours = gold_indices(gold, parsed)
        for kind, predicate, argument, cases in hidden_cases(gold):
            labels[id(sentence), ours.get(predicate), ours.get(argument), str(kind)] = cases
    clauses, logits = analyzer.gather(sentences)
    right = {}
    for number, (clause, link, _, _) in enumerate(clauses.arguments):
        sentence, head = clauses.heads[clause]
        if number in logits and (key := (id(sentence), head.bunsetsu, link.argument, link.kind)) in labels:
            right[number] = [case in labels[key] for case in CHOICES]
    if right:
        matches = FrameMatches(dictionary, clauses, {})
        features = case_features(matches, matches.assign(), list(right), np.array([logits[number] for number in right]))
        for (number, is_right), own in zip(right.items(), features, strict=True):
            yield clauses.arguments[number].link.kind, own, is_right


def _labelled_slots(analyzer: CaseAnalyzer, parses: Parses) -> Iterator[tuple[Slots, Array]]:
    """A batch's slots, if it has any, and which of their options are right: (slots, options)."""
    sentences = [parsed.linked for _, parsed in parses]
    golds = {id(own): (gold, gold_indices(gold, parsed)) for own, (gold, parsed) in zip(sentences, parses, strict=True)}
    if clauses := [clause for clause in analyzer.analyse_arguments(sentences) if clause.fillers]:
        slots = analyzer.open_slots(clauses)
        asked = zip(slots.clauses.tolist(), slots.cases.tolist(), slots.candidates.tolist(), strict=True)
        is_right = [
            _right_options(clauses[number], CORE_CASES[case], candidates, *golds[id(clauses[number].sentence)])
            for number, case, candidates in asked
        ]
        yield slots, np.array(is_right, bool).reshape(-1, OPTIONS)


def _right_options(
    clause: Clause, case: str, candidates: list[int], gold: GoldSentence, ours: dict[int, int]
) -> list[bool]:
    """None is right, so that nothing is learned, where the case is optional or the treebank has no such predicate."""
    predicate = next((theirs for theirs, index in ours.items() if index == clause.head.bunsetsu), None)
    if predicate is None or not (gold.bunsetsu[predicate].cases or gold.bunsetsu[predicate].absent):
        return [False] * OPTIONS
    inside, absent = gold.fillers(predicate, case), gold.bunsetsu[predicate].absent.get(case, set())
    if predicate in inside or OPTIONAL in absent:
        return [False] * OPTIONS
    persons = absent - {"outside"}
    referents = set() if inside else persons or absent or {"nothing"}
    is_filler = [candidate in {ours.get(index) for index in inside} for candidate in candidates]
    return [*(name in referents for name in REFERENTS), *is_filler, bool(inside) and not any(is_filler)]


def _fit_implicit(labelled: Sequence[tuple[Slots, Array]]) -> Weights:
    slots = Slots(*map(np.concatenate, zip(*(some for some, _ in labelled), strict=True)))
    is_right = np.concatenate([own for _, own in labelled])
    fitted = []
    for case in range(len(CORE_CASES)):
        chosen = (slots.cases == case) & is_right.any(axis=1)
        fitted.append(_fit_options(Slots(*(array[chosen] for array in slots)), is_right[chosen]))
    return Weights(*(np.array(part, np.float32) for part in zip(*fitted, strict=True)))


def _fit_options(slots: Slots, is_right: Array) -> tuple[Array, Array, Array]:
    """One case's rows of `Weights`."""
    kinds = np.eye(max(KIND_OF_OPTION) + 1)[KIND_OF_OPTION]  # (options, kinds of option)
    of_candidates = np.zeros((*is_right.shape, slots.of_candidates.shape[2]))
    of_candidates[:, PHRASES] = slots.of_candidates
    parts = [
        slots.parser.reshape(-1, 1),
        sparse.kron(slots.of_slot, kinds),
        of_candidates.reshape(-1, of_candidates.shape[2]),
    ]
    exists = slots.parser > IMPOSSIBLE
    rows = sparse.csr_array(sparse.hstack(list(map(sparse.csr_array, parts))))[exists.ravel()]
    weights = fit_choices(rows, exists.sum(axis=1), is_right[exists], np.ones(len(is_right)), _PENALTY)
    parser, of_slot, own = np.split(weights, [1, len(weights) - of_candidates.shape[2]])
    return parser[0], of_slot.reshape(-1, kinds.shape[1]), own
