"""Improve on Model 1: weigh it with word vectors and shared case frames, as the lexicons teach."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

import numpy as np
from scipy import sparse

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array, positions_within, sigmoid
from kakari.models.synonyms.opposites import bare
from kakari.models.synonyms.words import ADJECTIVE, NOUN, VERB, Word
from kakari.protocol.errors import InputError
from kakari.text.kana import KANJI
from kakari.training.logistic import fit_logistic
from kakari.training.synonyms.context_vectors import frame_vectors
from kakari.training.synonyms.model1 import Side, similarities

_NEIGHBOURS = 20
_USAGE_WEIGHT = 2  # lexicons favour rare twins of a word over the common words that writers really put in its place
_LEAST_COSINE = 0.45
_ROWS_AT_ONCE = 1000
# 送り返す shares a kanji with 送る, but says more.
_COMPOUND_VERB = re.compile("[一-鿿][ぁ-ん]{1,2}[一-鿿]|見[一-鿿][ぁ-ん]+$")


def combined_scores(
    words: Sequence[Word], left: Side, right: Side, frames: FrameDictionary, groups: Mapping[str, set[str]]
) -> sparse.csr_array:
    """For each word and each of its likelier candidates, a score from 0 to 1."""
    rows, columns, features, usage = _evidence(words, left, right, frames)
    senses = [groups.get(bare(word.lemma), set()) for word in words]
    pairs = list(zip(rows.tolist(), columns.tolist(), strict=True))
    is_taught = np.array([bool(senses[i] and senses[j]) for i, j in pairs])
    is_synonym = np.array([not senses[i].isdisjoint(senses[j]) for i, j in pairs])
    if not is_synonym.any():
        raise InputError("the lexicons pair none of the words in this text")
    is_noun, scores = np.array([word.kind == NOUN for word in words])[rows], np.zeros(len(rows))
    for part in is_noun, ~is_noun:
        weights = fit_logistic(features[part & is_taught], is_synonym[part & is_taught], 1.0)
        scores[part] = sigmoid(features[part] @ weights + _USAGE_WEIGHT * usage[part])
    return sparse.csr_array((scores, (rows, columns)), (len(words), len(words)))


def _evidence(
    words: Sequence[Word], left: Side, right: Side, frames: FrameDictionary
) -> tuple[Array, Array, Array, Array]:
    """The candidate pairs, as two arrays of word numbers; their features; and how much people use each."""
    size, given, produced = len(words), [*left, *right], [*right, *left]
    aligned = _row_shares(similarities(given, produced, size, "cooccurrence"))
    # With the words that both sides share struck out, what is left is what was paraphrased.
    given, produced = _without(given, produced), _without(produced, given)
    swapped, times = similarities(given, produced, size, "plain"), np.bincount(list(chain(*given)), minlength=size)
    pivots = _pivot_likeness(swapped, times)
    vectors, (contexts, attested) = frames.thesaurus.matrix(word.lemma for word in words), frame_vectors(words, frames)
    rows, columns = _candidates(words, [aligned, swapped, swapped.T.tocsr(), pivots], vectors, contexts)

    cosine, shared = (_products(space, rows, columns) for space in (vectors, contexts))
    kanji = [set(KANJI.findall(word.lemma)) for word in words]
    in_common = np.array(
        [len(kanji[i] & kanji[j]) / max(len(kanji[i] | kanji[j]), 1) for i, j in zip(rows, columns, strict=True)]
    )
    is_compound = np.array([bool(_COMPOUND_VERB.match(word.lemma)) for word in words])
    is_mixed, support = is_compound[rows] != is_compound[columns], np.minimum(attested[rows], attested[columns])
    evidence = [np.sqrt(table[i, j]) for table in (aligned, swapped) for i, j in ((rows, columns), (columns, rows))]
    evidence.append(np.log1p(swapped[rows, columns] * times[rows] + swapped[columns, rows] * times[columns]))
    evidence += [
        np.sqrt(pivots[rows, columns]),
        cosine,
        cosine**2,
        cosine > 0.999,
        shared,
        shared * support,
        shared * cosine,
    ]
    evidence += [
        support,
        attested[columns],
        in_common,
        in_common > 0,
        is_mixed,
        is_mixed * in_common,
        np.ones(len(rows)),
    ]
    evidence += [_below_best(cosine, rows, size), _below_best(cosine, columns, size), _below_best(shared, rows, size)]
    return rows, columns, np.column_stack(evidence), evidence[0] + evidence[2] + attested[columns] - 1


def _without(sentences: Side, others: Side) -> list[Sequence[int]]:
    return [[word for word in one if word not in other] for one, other in zip(sentences, others, strict=True)]


def _pivot_likeness(swapped: sparse.csr_array, times: Array) -> sparse.csr_array:
    """Two words are alike if they are paraphrased alike, though never as each other."""
    table = swapped.multiply(swapped > 0.05).tocsr()
    table = table @ sparse.diags_array(1 / np.log(times + 3))  # a pivot such as 言う stands for too much
    table = sparse.diags_array(1 / np.sqrt((table * table).sum(axis=1) + 0.002)) @ table
    return (table @ table.T).tocsr()


def _products(space: Array, rows: Array, columns: Array) -> Array:
    parts = np.array_split(np.arange(len(rows)), len(rows) // 10_000 + 1)
    return np.concatenate([np.einsum("ij,ij->i", space[rows[part]], space[columns[part]]) for part in parts])


def _row_shares(table: sparse.csr_array) -> sparse.csr_array:
    table.data = np.maximum(table.data, 0)
    return (sparse.diags_array(1 / (table.sum(axis=1) + 1)) @ table).tocsr()


def _below_best(values: Array, owners: Array, size: int) -> Array:
    """How far each value falls short of its word's best, since some words are near everything."""
    best = np.zeros(size)
    np.maximum.at(best, owners, np.where(values < 0.999, values, 0))
    shortfall: Array = np.maximum(best[owners] - values, 0)
    return shortfall


def _candidates(words: Sequence[Word], tables: Sequence[sparse.csr_array], *spaces: Array) -> tuple[Array, Array]:
    """Each word's nearest of its own kind, by every sort of evidence."""
    kinds = np.array([(VERB, NOUN, ADJECTIVE).index(word.kind) for word in words])
    nearest = [_nearest_by_cosine(space, np.flatnonzero(kinds == kind)) for space in spaces for kind in set(kinds)]
    found = []
    for rows, columns, values in chain(
        ((*cells.coords, cells.data) for cells in map(sparse.coo_array, tables)), *nearest
    ):
        kept = np.flatnonzero((kinds[rows] == kinds[columns]) & (rows != columns) & (values > 0.005))
        kept = kept[np.lexsort((-values[kept], rows[kept]))]
        kept = kept[positions_within(np.bincount(rows[kept])) < _NEIGHBOURS]
        found.append(rows[kept].astype(np.int64) * len(words) + columns[kept])
    return np.divmod(np.unique(np.concatenate(found)), len(words))


def _nearest_by_cosine(space: Array, members: Array) -> Iterator[tuple[Array, Array, Array]]:
    vectors = space[members]
    for start in range(0, len(members), _ROWS_AT_ONCE):
        cosines = vectors[start : start + _ROWS_AT_ONCE] @ vectors.T
        rows, columns = np.nonzero(cosines > _LEAST_COSINE)
        yield members[start + rows], members[columns], cosines[rows, columns]
