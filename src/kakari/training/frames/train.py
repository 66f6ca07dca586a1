"""Build the dictionary from counted structures, and fit the weights that join it with the parser."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from kakari.corpus.executors import Workers
from kakari.corpus.progress import progress
from kakari.models.case.clauses import CHOICES, Clauses
from kakari.models.case.dictionary import FrameDictionary, pack
from kakari.models.case.evidence import KINDS, TRAITS, traits_of
from kakari.models.case.matching import FrameMatches
from kakari.models.core.arrays import Array
from kakari.models.grammar.links import links_of
from kakari.models.parsed import Parsed, gold_indices
from kakari.models.vectors.model import load_vectors
from kakari.models.vectors.thesaurus import thesaurus_of
from kakari.protocol.errors import InputError
from kakari.training.datasets.implied import hidden_cases
from kakari.training.datasets.knp import GoldSentence
from kakari.training.frames.growth import Grown, grow
from kakari.training.structures import read_structure

_STRUCTURES_PER_TASK = 50_000
_MOST_CASES = 26
_OUTER_PREDICATES = 30  # the paper's 100, in a smaller corpus
_OUTER_SHARE = 0.8
_PENALTY = 3.0

_Task = dict[str, dict[str, float]]


def build_dictionary(
    counts: Mapping[str, float], vectors: Path | None, is_first_order: bool, workers: Workers
) -> tuple[dict[str, Array], dict[str, Any]]:
    grown: dict[str, Grown] = {}
    for _, part in progress(
        workers.map(partial(_grow_all, vectors, is_first_order), enumerate(_tasks(counts))), "growing"
    ):
        grown |= part
    frames = {predicate: found.frames for predicate, found in grown.items() if found.frames}
    if not frames:
        raise InputError("no frame: no predicate occurs twice with an argument that the parser is sure of")
    used = Counter(case for predicate in sorted(frames) for frame in frames[predicate] for case in frame.cases)
    cases = list(dict.fromkeys([*CHOICES, *(case for case, _ in used.most_common())]))[:_MOST_CASES]
    config = {"vectors": load_vectors(vectors).fingerprint, "cases": cases, "outer_nouns": _outer_nouns(grown.values())}
    return pack(frames, cases, thesaurus_of(load_vectors(vectors))), config


def fit_weights(dictionary: FrameDictionary, parses: Iterable[tuple[GoldSentence, Parsed]]) -> Array:
    """By kind of argument: the weights that `evidence.weigh` takes."""
    from scipy import sparse

    from kakari.training.logistic import fit_choices

    examples: dict[str, list[tuple[Array, list[bool]]]] = {kind: [] for kind in KINDS}
    for gold, parsed in parses:
        for kind, traits, labels in _labelled_traits(dictionary, gold, parsed):
            examples[kind].append((traits, [case in labels for case in CHOICES]))
    if not all(examples.values()):
        raise InputError("the treebank needs case labels on both topics and relative clauses")
    own_and_shared = np.hstack([np.eye(len(CHOICES)), np.ones((len(CHOICES), 1))]).astype(np.float32)
    weights = []
    for found in examples.values():
        traits, is_right = map(np.array, zip(*found, strict=True))
        rows = sparse.csr_array(np.einsum("nct,cw->ncwt", traits, own_and_shared).reshape(is_right.size, -1))
        sizes = np.full(len(found), len(CHOICES))
        weights.append(fit_choices(rows, sizes, is_right.ravel(), np.ones(len(found)), _PENALTY).reshape(-1, TRAITS))
    return np.array(weights, np.float32)


def _labelled_traits(
    dictionary: FrameDictionary, gold: GoldSentence, parsed: Parsed
) -> Iterator[tuple[str, Array, Collection[str]]]:
    """For each hidden case whose arc the parser found."""
    ours, links = gold_indices(gold, parsed), links_of(parsed.text, parsed.bunsetsu, parsed.phrases, [])
    for kind, gold_predicate, gold_argument, labels in hidden_cases(gold):
        predicate = ours.get(gold_predicate, -1)
        for argument, link in enumerate(links.get(predicate, ())):
            logits = parsed.scores.case_logits(predicate, link.argument)
            if (link.argument, link.kind) == (ours.get(gold_argument), kind) and logits is not None:
                (clauses := Clauses()).add(parsed.phrases, predicate, links[predicate])
                matches = FrameMatches(dictionary, clauses, {})
                yield kind, traits_of(matches, matches.assign(), [argument], logits[None])[0], labels


def _tasks(counts: Mapping[str, float]) -> Iterator[_Task]:
    by_predicate: _Task = {}
    for record, count in counts.items():
        by_predicate.setdefault(record.partition("\t")[0], {})[record] = count
    task: _Task = {}
    size = 0
    while by_predicate:
        predicate, task[predicate] = by_predicate.popitem()
        if (size := size + len(task[predicate])) >= _STRUCTURES_PER_TASK or not by_predicate:
            yield task
            task, size = {}, 0


def _grow_all(vectors: Path | None, is_first_order: bool, task: _Task) -> dict[str, Grown]:
    thesaurus = thesaurus_of(load_vectors(vectors))
    return {
        predicate: grow([(read_structure(record), n) for record, n in records.items()], thesaurus, is_first_order)
        for predicate, records in task.items()
    }


def _outer_nouns(grown: Iterable[Grown]) -> list[str]:
    """Those in an outer relation with many predicates are so with all (4.2)."""
    votes = Counter(vote for found in grown for vote in found.outer.items())
    frequent = [noun for (noun, is_outer), count in votes.items() if is_outer and count >= _OUTER_PREDICATES]
    return sorted(
        noun for noun in frequent if votes[noun, True] >= _OUTER_SHARE * (votes[noun, True] + votes[noun, False])
    )
