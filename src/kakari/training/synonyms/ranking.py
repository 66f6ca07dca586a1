"""The evidence that two words are synonyms, and a first weighing of it, which lexicons teach."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy import sparse

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array
from kakari.models.synonyms.words import NOUN, SURU_TYPE, Word
from kakari.protocol.errors import InputError
from kakari.text.kana import KANJI
from kakari.training.logistic import fit_logistic
from kakari.training.synonyms.candidates import Features, Pairs, candidate_pairs, incidence, row_products
from kakari.training.synonyms.context_vectors import ContextVectors, context_vectors
from kakari.training.synonyms.corpus import Corpus, construction_shares, count_constructions
from kakari.training.synonyms.dictionary import Dictionary, identity
from kakari.training.synonyms.glosses import Glosses
from kakari.training.synonyms.model1 import Side, similarities, without_shared
from kakari.training.synonyms.opposites import bare

_PENALTY = 1.0
_USAGE_WEIGHT = 2  # lexicons favour rare twins of a word over the common words that writers really put in its place
_SAME_VECTOR = 0.999  # the cosine of words that share a row
_USUAL = 0.5  # on the scale of `_frequencies`: seven uses
_PAIRS_AT_ONCE = 10_000
# 送り返す shares a kanji with 送る, but says more.
_COMPOUND_VERB = re.compile("[一-鿿][ぁ-ん]{1,2}[一-鿿]|見[一-鿿][ぁ-ん]+$")
_SCRIPTS = {"katakana": re.compile("[ァ-ヺ]"), "hiragana": re.compile("^[ぁ-ん]+$"), "one_character": re.compile("^.$")}


class _Alignments(NamedTuple):
    """What Model 1 finds in the sentence pairs. Each table is (words, words)."""

    aligned: sparse.csr_array  # the paper's score, as a share of its row
    swapped: sparse.csr_array  # P(f | e), with the words that both sides share struck out
    pivots: sparse.csr_array  # the similarity of two words' rows in `swapped`
    times_swapped: Array  # (words,)


class PairEvidence:
    """Model 1, glosses, word vectors, case frames, usage and spelling."""

    def __init__(self, words: Sequence[Word], corpus: Corpus, frames: FrameDictionary, dictionary: Dictionary) -> None:
        self.words, self.numbers = words, {word: number for number, word in enumerate(words)}
        left, right = ([[self.numbers[w] for w in one if w in self.numbers] for one in side] for side in corpus[:2])
        self._alignments = _align(left, right, len(words))
        self._glosses = Glosses(words, dictionary)
        self._vectors = frames.thesaurus.matrix(word.lemma for word in words)
        self._contexts = context_vectors(words, frames)
        counts = count_constructions(words, corpus)
        self._frequencies, self.constructions = np.log1p(counts.sum(axis=1)) / 4, construction_shares(words, counts)

    def candidates(self, lexicon: sparse.csr_array, given: Sequence[Pairs]) -> Pairs:
        """The pairs worth weighing, and those `given`. `lexicon` is (words, groups)."""
        aligned, swapped, pivots, _ = self._alignments
        glosses, grouped = self._glosses.similarities(), lexicon @ lexicon.T
        usual = sparse.diags_array(self._frequencies + 0.2)  # so that rare words do not crowd the others out
        tables = [aligned, swapped, swapped.T.tocsr(), pivots, glosses, glosses @ usual, grouped @ usual]
        spaces = [self._vectors, self._contexts.vectors]
        return Pairs.union([candidate_pairs(self.words, tables, spaces, self._frequencies > _USUAL), *given])

    def features(self, pairs: Pairs) -> Features:
        word, candidate = self._frequencies[pairs.words], self._frequencies[pairs.candidates]
        return {
            "bias": np.ones(len(word)),
            **_alignment_features(pairs, self._alignments),
            **self._glosses.features(pairs),
            **_vector_features(pairs, self._vectors, self._contexts),
            **_spelling_features(pairs, self.words),
            "word_frequency": word,
            "candidate_frequency": candidate,
            "candidate_rare": np.exp(-4 * candidate),
            "candidate_rarer": np.maximum(word - candidate, 0),
            "same_constructions": 4 * (_cosines(pairs, np.sqrt(self.constructions)) - 1),
        }


def group_table(words: Sequence[Word], groups: Mapping[str, set[str]]) -> sparse.csr_array:
    """(words, groups)"""
    return incidence([dict.fromkeys(sorted(groups.get(bare(word.lemma), ())), 1) for word in words])


def lexicon_log_odds(pairs: Pairs, named: Features, words: Sequence[Word], lexicon: sparse.csr_array) -> Array:
    """For each pair, how like it is to those that the lexicons put in one group."""
    is_synonym, is_listed = row_products(lexicon, pairs) > 0, lexicon.sum(axis=1) > 0
    if not is_synonym.any():
        raise InputError("the lexicons pair none of the words in this text")
    is_labelled = is_listed[pairs.words] & is_listed[pairs.candidates]
    is_noun = np.array([word.kind == NOUN for word in words])[pairs.words]
    log_odds: Array = _USAGE_WEIGHT * (named["aligned"] + named["swapped"] + named["candidate_support"] - 1)
    for part in is_noun, ~is_noun:
        features = np.array([column[part] for column in named.values()], np.float32).T  # (pairs, features)
        known = features[is_labelled[part]].astype(float)
        log_odds[part] += features @ fit_logistic(known, is_synonym[part & is_labelled], _PENALTY).astype(np.float32)
    return log_odds


def _align(left: Side, right: Side, size: int) -> _Alignments:
    given, produced = [*left, *right], [*right, *left]
    aligned = _row_shares(similarities(given, produced, size, "cooccurrence"))
    given, produced = without_shared(given, produced), without_shared(produced, given)
    swapped = similarities(given, produced, size, "plain")
    times = np.bincount(list(chain(*given)), minlength=size)
    return _Alignments(aligned, swapped, _pivot_similarity(swapped, times), times)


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
    apart = np.where(cosine < _SAME_VECTOR, cosine, 0)
    support = np.minimum(contexts.support[pairs.words], contexts.support[pairs.candidates])
    return {
        "cosine": cosine,
        "cosine_squared": cosine**2,
        "same_vector": cosine > _SAME_VECTOR,
        "below_words_best": below_best(apart, pairs.words) * (apart > 0),
        "below_candidates_best": below_best(apart, pairs.candidates) * (apart > 0),
        "context_cosine": context_cosine,
        "context_below_best": below_best(context_cosine, pairs.words),
        "supported_context_cosine": context_cosine * support,
        "both_cosines": context_cosine * cosine,
        "support": support,
        "candidate_support": contexts.support[pairs.candidates],
    }


def _spelling_features(pairs: Pairs, words: Sequence[Word]) -> Features:
    kanji = incidence([dict.fromkeys(KANJI.findall(word.lemma), 1) for word in words])
    shared, counts = row_products(kanji, pairs), kanji.sum(axis=1)
    jaccard = shared / np.maximum(counts[pairs.words] + counts[pairs.candidates] - shared, 1)
    properties = {name: [bool(script.search(w.lemma)) for w in words] for name, script in _SCRIPTS.items()} | {
        "compound": [bool(_COMPOUND_VERB.match(word.lemma)) for word in words],
        "suru": [word.conjugation_type == SURU_TYPE for word in words],
        "potential": list(map(_is_potential, words)),
    }
    features = {"kanji_overlap": jaccard, "shares_kanji": jaccard > 0}
    for name, values in properties.items():
        of_word, of_candidate = np.array(values)[pairs.words], np.array(values)[pairs.candidates]
        features[f"both_{name}"] = of_word & of_candidate
        features[f"only_word_{name}"] = of_word & ~of_candidate
        features[f"only_candidate_{name}"] = of_candidate & ~of_word
    return features


def _is_potential(word: Word) -> bool:
    """UniDic files 読める under 読む."""
    headword = identity(word)[0]
    return word.conjugation_type.startswith("下一段") and (headword[-1] != "る" or word.lemma[:-2] == headword[:-1])


def _cosines(pairs: Pairs, space: Array) -> Array:
    parts = [slice(start, start + _PAIRS_AT_ONCE) for start in range(0, len(pairs.words) + 1, _PAIRS_AT_ONCE)]
    return np.concatenate([np.vecdot(space[pairs.words[part]], space[pairs.candidates[part]]) for part in parts])


def below_best(values: Array, owners: Array) -> Array:
    """How far each value falls short of its owner's best, since some words are near everything."""
    best = np.zeros(owners.max(initial=0) + 1, values.dtype)
    np.maximum.at(best, owners, values)
    shortfall: Array = best[owners] - values
    return shortfall
