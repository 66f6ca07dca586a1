"""Improve on Model 1: weigh it with word vectors and shared case frames, as the lexicons teach."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy import sparse

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array, sigmoid
from kakari.models.synonyms.opposites import bare
from kakari.models.synonyms.words import NOUN, Word
from kakari.protocol.errors import InputError
from kakari.text.kana import KANJI
from kakari.training.logistic import fit_logistic
from kakari.training.synonyms.candidates import Pairs, candidate_pairs
from kakari.training.synonyms.context_vectors import ContextVectors, context_vectors
from kakari.training.synonyms.model1 import Side, similarities

_PENALTY = 1.0
_USAGE_WEIGHT = 2  # lexicons favour rare twins of a word over the common words that writers really put in its place
_SAME_VECTOR = 0.999  # the cosine of words that share a row
_PAIRS_AT_ONCE = 10_000
# 送り返す shares a kanji with 送る, but says more.
_COMPOUND_VERB = re.compile("[一-鿿][ぁ-ん]{1,2}[一-鿿]|見[一-鿿][ぁ-ん]+$")

Features = dict[str, Array]  # by name, a value for each pair


class _Alignments(NamedTuple):
    """What Model 1 finds in the sentence pairs. Each table is (words, words)."""

    aligned: sparse.csr_array  # the paper's score, as a share of its row
    swapped: sparse.csr_array  # P(f | e), with the words that both sides share struck out
    pivots: sparse.csr_array  # the similarity of two words' rows in `swapped`
    times_swapped: Array  # (words,)


def combined_scores(
    words: Sequence[Word], left: Side, right: Side, frames: FrameDictionary, groups: Mapping[str, set[str]]
) -> sparse.csr_array:
    """(words, words): for each word and each of its likelier candidates, a score from 0 to 1."""
    alignments = _align(left, right, len(words))
    vectors, contexts = frames.thesaurus.matrix(word.lemma for word in words), context_vectors(words, frames)
    tables = [alignments.aligned, alignments.swapped, alignments.swapped.T.tocsr(), alignments.pivots]
    pairs = candidate_pairs(words, tables, [vectors, contexts.vectors])

    named = _alignment_features(pairs, alignments) | _vector_features(pairs, vectors, contexts)
    named |= _spelling_features(pairs, words)
    features = np.column_stack([np.ones(len(pairs.words)), *named.values()])  # (pairs, features)
    usage = named["aligned"] + named["swapped"] + named["candidate_support"] - 1

    is_labelled, is_synonym = _labels(pairs, words, groups)
    is_noun = np.array([word.kind == NOUN for word in words])[pairs.words]
    scores = np.zeros(len(pairs.words))
    for part in is_noun, ~is_noun:
        weights = fit_logistic(features[part & is_labelled], is_synonym[part & is_labelled], _PENALTY)
        scores[part] = sigmoid(features[part] @ weights + _USAGE_WEIGHT * usage[part])
    return sparse.csr_array((scores, tuple(pairs)), (len(words), len(words)))


def _labels(pairs: Pairs, words: Sequence[Word], groups: Mapping[str, set[str]]) -> tuple[Array, Array]:
    """For each pair, whether the lexicons know both words, and whether they put them in one group."""
    of_word = [groups.get(bare(word.lemma), set()) for word in words]
    of_pair = [(of_word[i], of_word[j]) for i, j in zip(pairs.words.tolist(), pairs.candidates.tolist(), strict=True)]
    is_synonym = np.array([not one.isdisjoint(other) for one, other in of_pair])
    if not is_synonym.any():
        raise InputError("the lexicons pair none of the words in this text")
    return np.array([bool(one and other) for one, other in of_pair]), is_synonym


def _align(left: Side, right: Side, size: int) -> _Alignments:
    given, produced = [*left, *right], [*right, *left]
    aligned = _row_shares(similarities(given, produced, size, "cooccurrence"))
    given, produced = _without(given, produced), _without(produced, given)  # what is left was paraphrased
    swapped = similarities(given, produced, size, "plain")
    times = np.bincount(list(chain(*given)), minlength=size)
    return _Alignments(aligned, swapped, _pivot_similarity(swapped, times), times)


def _without(sentences: Side, others: Side) -> list[Sequence[int]]:
    return [[word for word in one if word not in other] for one, other in zip(sentences, others, strict=True)]


def _row_shares(table: sparse.csr_array) -> sparse.csr_array:
    table.data = np.maximum(table.data, 0)
    return (sparse.diags_array(1 / (table.sum(axis=1) + 1)) @ table).tocsr()


def _pivot_similarity(swapped: sparse.csr_array, times: Array) -> sparse.csr_array:
    """Two words are alike if they are paraphrased alike, though never as each other."""
    table = swapped.multiply(swapped > 0.05).tocsr()
    table = table @ sparse.diags_array(1 / np.log(times + 3))  # a pivot such as 言う stands for too much
    table = sparse.diags_array(1 / np.sqrt((table * table).sum(axis=1) + 0.002)) @ table
    return (table @ table.T).tocsr()


def _alignment_features(pairs: Pairs, alignments: _Alignments) -> Features:
    aligned, swapped, pivots, times = alignments
    swaps = swapped[pairs] * times[pairs.words] + swapped[pairs.reversed] * times[pairs.candidates]
    return {
        "aligned": np.sqrt(aligned[pairs]),
        "aligned_back": np.sqrt(aligned[pairs.reversed]),
        "swapped": np.sqrt(swapped[pairs]),
        "swapped_back": np.sqrt(swapped[pairs.reversed]),
        "log_swaps": np.log1p(swaps),
        "pivots": np.sqrt(pivots[pairs]),
    }


def _vector_features(pairs: Pairs, vectors: Array, contexts: ContextVectors) -> Features:
    cosine, context_cosine = _cosines(pairs, vectors), _cosines(pairs, contexts.vectors)
    support = np.minimum(contexts.support[pairs.words], contexts.support[pairs.candidates])
    return {
        "cosine": cosine,
        "cosine_squared": cosine**2,
        "same_vector": cosine > _SAME_VECTOR,
        "below_words_best": _below_best(cosine, pairs.words),
        "below_candidates_best": _below_best(cosine, pairs.candidates),
        "context_cosine": context_cosine,
        "context_below_best": _below_best(context_cosine, pairs.words),
        "supported_context_cosine": context_cosine * support,
        "both_cosines": context_cosine * cosine,
        "support": support,
        "candidate_support": contexts.support[pairs.candidates],
    }


def _spelling_features(pairs: Pairs, words: Sequence[Word]) -> Features:
    kanji = [set(KANJI.findall(word.lemma)) for word in words]
    of_pair = ((kanji[i], kanji[j]) for i, j in zip(*pairs, strict=True))
    jaccard = np.array([len(one & other) / max(len(one | other), 1) for one, other in of_pair])
    is_compound = np.array([bool(_COMPOUND_VERB.match(word.lemma)) for word in words])
    one_is_compound = is_compound[pairs.words] != is_compound[pairs.candidates]
    return {
        "kanji_overlap": jaccard,
        "shares_kanji": jaccard > 0,
        "one_is_compound": one_is_compound,
        "compound_kanji_overlap": one_is_compound * jaccard,
    }


def _cosines(pairs: Pairs, space: Array) -> Array:
    parts = [slice(start, start + _PAIRS_AT_ONCE) for start in range(0, len(pairs.words) + 1, _PAIRS_AT_ONCE)]
    return np.concatenate([np.vecdot(space[pairs.words[part]], space[pairs.candidates[part]]) for part in parts])


def _below_best(cosines: Array, owners: Array) -> Array:
    """How far each cosine falls short of its owner's best, since some words are near everything."""
    best = np.zeros(owners.max(initial=0) + 1)
    np.maximum.at(best, owners, np.where(cosines < _SAME_VECTOR, cosines, 0))
    shortfall: Array = np.maximum(best[owners] - cosines, 0)
    return shortfall
