"""Improve on Model 1: weigh it with word vectors and shared case frames, as the lexicons teach."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np
from scipy import sparse

from kakari.models.arrays import Array, sigmoid, unit_rows
from kakari.models.frames.dictionary import FrameDictionary
from kakari.models.logistic import fit_logistic
from kakari.models.synonyms.lexicons import bare
from kakari.models.synonyms.model1 import Side, similarities
from kakari.models.synonyms.words import ADJECTIVE, NOUN, VERB, Word
from kakari.protocol.errors import InputError

_NEIGHBOURS = 20
_DIMENSIONS = 200
_ROWS_AT_ONCE = 1000
_KANJI = re.compile("[一-鿿]")


def combined_scores(
    words: Sequence[Word], left: Side, right: Side, frames: FrameDictionary, groups: Mapping[str, set[str]]
) -> sparse.csr_array:
    """For each word and each of its likelier candidates, the probability that a lexicon would pair them."""
    size, both = len(words), ([*left, *right], [*right, *left])
    aligned = _row_shares(similarities(*both, size, "cooccurrence"))
    # With the words that both sides share struck out, what is left is what was paraphrased.
    changed = [
        [[word for word in one if word not in other] for one, other in zip(*pair, strict=True)]
        for pair in (both, both[::-1])
    ]
    swapped, times_swapped = (
        similarities(changed[0], changed[1], size, "plain"),
        np.bincount(list(chain(*changed[0])), minlength=size),
    )
    vectors, (contexts, attested) = frames.thesaurus.matrix(word.lemma for word in words), _frame_vectors(words, frames)
    rows, columns = _candidates(words, [aligned, swapped, swapped.T.tocsr()], vectors, contexts)

    cosine, shared = (np.einsum("ij,ij->i", space[rows], space[columns]) for space in (vectors, contexts))
    kanji = [set(_KANJI.findall(word.lemma)) for word in words]
    in_common = np.array(
        [len(kanji[i] & kanji[j]) / max(len(kanji[i] | kanji[j]), 1) for i, j in zip(rows, columns, strict=True)]
    )
    support = np.minimum(attested[rows], attested[columns])
    evidence = [np.sqrt(table[i, j]) for table in (aligned, swapped) for i, j in ((rows, columns), (columns, rows))]
    evidence.append(
        np.log1p(swapped[rows, columns] * times_swapped[rows] + swapped[columns, rows] * times_swapped[columns])
    )
    evidence += [
        cosine,
        cosine**2,
        cosine > 0.999,
        shared,
        shared * support,
        support,
        attested[columns],
        shared * cosine,
    ]
    evidence += [in_common, in_common > 0, _below_best(cosine, rows, size), _below_best(cosine, columns, size)]
    evidence += [_below_best(shared, rows, size), np.ones(len(rows))]
    features = np.column_stack(evidence)

    senses = [groups.get(bare(word.lemma), set()) for word in words]
    is_taught = np.array([bool(senses[i] and senses[j]) for i, j in zip(rows, columns, strict=True)])
    is_synonym = np.array([not senses[i].isdisjoint(senses[j]) for i, j in zip(rows, columns, strict=True)])
    is_noun, scores = np.array([word.kind == NOUN for word in words])[rows], np.zeros(len(rows))
    if not is_synonym.any():
        raise InputError("the lexicons pair none of the words in this text")
    for part in is_noun, ~is_noun:
        scores[part] = sigmoid(
            features[part] @ fit_logistic(features[part & is_taught], is_synonym[part & is_taught], 1.0)
        )
    return sparse.csr_array((scores, (rows, columns)), (size, size))


def _row_shares(table: sparse.csr_array) -> sparse.csr_array:
    table.data = np.maximum(table.data, 0)
    return (sparse.diags_array(1 / (table.sum(axis=1) + 1)) @ table).tocsr()


def _below_best(values: Array, owners: Array, size: int) -> Array:
    """How far each value falls short of its word's best, since some words are near everything."""
    best = np.zeros(size)
    np.maximum.at(best, owners, np.where(values < 0.999, values, 0))
    shortfall: Array = np.maximum(best[owners] - values, 0)
    return shortfall


def _frame_vectors(words: Sequence[Word], frames: FrameDictionary) -> tuple[Array, Array]:
    """A predicate is known by the words in its cases, and a noun by the cases that it fills. Also how well each is."""
    number = {word.lemma + "だ" * (word.conjugation_type == "形状詞"): index for index, word in enumerate(words)}
    nouns = {word.lemma: index for index, word in enumerate(words) if word.kind == NOUN}
    columns: dict[tuple[str, object], int] = {}
    cells = []
    for predicate in frames.predicates.strings():
        for frame in frames.unpack(predicate):
            for case, noun, count in ((c, *item) for c, examples in frame.cases.items() for item in examples.items()):
                if predicate in number:
                    cells.append(
                        (number[predicate], columns.setdefault((case, frames.thesaurus.row(noun)), len(columns)), count)
                    )
                if noun in nouns:
                    cells.append((nouns[noun], columns.setdefault((case, predicate), len(columns)), count))
    owners, places, counts = np.array(cells).T
    table = (
        sparse.coo_array((counts, (owners.astype(int), places.astype(int))), (len(words), len(columns))).tocsr().tocoo()
    )
    totals = table.sum(axis=1)
    pmi = np.log(table.data * table.sum() / (totals[table.row] * table.sum(axis=0)[table.col]))
    table.data = np.sqrt(np.maximum(pmi, 0) * np.log1p(table.data)).astype(np.float32)
    reduced = np.zeros((len(words), _DIMENSIONS), np.float32)
    for is_noun in True, False:
        part = np.flatnonzero([(word.kind == NOUN) == is_noun for word in words])
        reduced[part] = _principal_components(table.tocsr()[part])
    return unit_rows(reduced), np.log1p(totals) / 8


def _principal_components(table: sparse.csr_array) -> Array:
    """By subspace iteration from a random start, on rows of unit length."""
    table = sparse.diags_array(1 / np.sqrt((table * table).sum(axis=1) + 1)).astype(np.float32) @ table
    basis = np.random.default_rng(0).standard_normal((table.shape[0], _DIMENSIONS), np.float32)
    for _ in range(3):
        basis = np.linalg.qr(table @ (table.T @ basis))[0]
    return np.pad(basis, [(0, 0), (0, _DIMENSIONS - basis.shape[1])])


def _candidates(words: Sequence[Word], tables: Sequence[sparse.csr_array], *spaces: Array) -> tuple[Array, Array]:
    """Each word's nearest of its own kind, by every sort of evidence."""
    found = [np.zeros(0, int)]
    for kind in VERB, NOUN, ADJECTIVE:
        members = np.flatnonzero([word.kind == kind for word in words])
        for start in range(0, len(members), _ROWS_AT_ONCE):
            some = members[start : start + _ROWS_AT_ONCE]
            for block in chain(
                (t[some][:, members].toarray() for t in tables), (s[some] @ s[members].T for s in spaces)
            ):
                block[np.arange(len(some)), start + np.arange(len(some))] = 0
                least = np.sort(block, axis=1)[:, -min(_NEIGHBOURS, len(members)), None]
                rows, columns = np.nonzero((block >= least) & (block > 0.005))
                found.append(some[rows] * len(words) + members[columns])
    return np.divmod(np.unique(np.concatenate(found)), len(words))
