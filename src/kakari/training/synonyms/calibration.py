"""Learn, from words labelled in context, the chance that a candidate can stand for its word."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from kakari.models.core.arrays import Array
from kakari.models.core.hashing import Templates, hashed
from kakari.models.core.linear import LinearModel
from kakari.models.synonyms.evidence import shifted
from kakari.models.synonyms.words import Word
from kakari.training.datasets.substitutes import LabelledUse
from kakari.training.logistic import fit_logistic
from kakari.training.synonyms.candidates import Features, Pairs
from kakari.training.synonyms.dictionary import identity

_PENALTY = 1.0
_FOLDS = 3
_LEAST_WEIGHT = 0.09
# The larger a scale, the less the penalty holds those weights back.
_SCALE_OF_PAIRS, _SCALE_OF_CONTEXTS = 0.8, 0.4
_LONGEST_AXIS = 40
_TEMPLATES = Templates(
    "word {word}",
    "candidate {candidate}",
    "pair {word} {candidate}",
    "headwords {headword} {other}",
    "either way {first} {second}",
)


class Examples(NamedTuple):
    """One for each candidate that was judged."""

    owners: Array  # its index among the labelled uses
    pairs: Pairs
    fits: Array


class Ranker(NamedTuple):
    weights: Array  # of a pair's features
    of_pairs: LinearModel
    context_weights: Array  # these two are for the stage
    of_contexts: LinearModel


def examples_of(labelled: Sequence[LabelledUse], numbers: Mapping[tuple[str, str], int]) -> Examples:
    """`numbers` has the words by lemma and kind."""
    rows = [
        (owner, numbers[use.word[:2]], numbers[lemma, use.word.kind], fits)
        for owner, (use, verdicts, _) in enumerate(labelled)
        for lemma, fits in verdicts.items()
        if (lemma, use.word.kind) in numbers
    ]
    owners, words, candidates, fits = np.array(rows, int).reshape(-1, 4).T
    return Examples(owners, Pairs(words, candidates), fits)


def suggestions_of(
    labelled: Sequence[LabelledUse], numbers: Mapping[tuple[str, str], int], size: int
) -> sparse.csr_array:
    """(words, words): how often the labeller offered one for the other."""
    counts = Counter(
        (numbers[use.word[:2]], numbers[lemma, use.word.kind])
        for use, _, suggested in labelled
        for lemma in suggested
        if (lemma, use.word.kind) in numbers
    )
    return sparse.csr_array((list(counts.values()), np.array(list(counts), int).reshape(-1, 2).T), (size, size))


class PairInputs:
    """The sparse features of pairs of words, out of context."""

    def __init__(self, words: Sequence[Word]) -> None:
        self._lemmas = hashed([word.lemma + word.kind for word in words])
        self._headwords = hashed([identity(word)[0] + word.kind for word in words])

    def keys(self, pairs: Pairs) -> Array:
        """(templates, pairs). A word's spellings, and a pair's two directions, learn from each other's labels."""
        headword, other = (self._headwords[:, side] for side in pairs)
        is_in_order = headword[0] < other[0]
        return _TEMPLATES.keys(
            len(pairs.words),
            word=self._lemmas[:, pairs.words],
            candidate=self._lemmas[:, pairs.candidates],
            headword=headword,
            other=other,
            first=np.where(is_in_order, headword, other),
            second=np.where(is_in_order, other, headword),
        )

    def log_odds(self, ranker: Ranker, pairs: Pairs, named: Features) -> Array:
        total: Array = ranker.of_pairs.weights_of(self.keys(pairs)).sum(axis=0)
        for weight, column in zip(ranker.weights.astype(np.float32), named.values(), strict=True):
            total += weight * column
        return total


def fit_ranker(dense: tuple[Array, Array], keys: tuple[Array, Array], examples: Examples) -> Ranker:
    """`dense` has the (examples, features) of pairs and of contexts, and `keys` their (templates, examples).

    The first feature is the bias. A model that remembers words is too sure of the examples that it has seen, so its
    scale is set on examples that it has not.
    """
    names, blocks = zip(*map(_one_hot, keys), strict=True)
    axes = _even_axes(np.hstack(dense))
    parts = [sparse.csr_array(np.hstack(dense) @ axes), blocks[0] * _SCALE_OF_PAIRS, blocks[1] * _SCALE_OF_CONTEXTS]
    features = sparse.hstack(parts, "csr", float)
    unseen = cross_validated(features, examples)
    scale, shift = fit_logistic(np.column_stack([unseen, np.ones(len(unseen))]), examples.fits, _PENALTY)
    weights = scale * fit_logistic(features, examples.fits, _PENALTY)
    along_axes, *lexical = np.split(weights, np.cumsum([part.shape[1] for part in parts[:-1]]))
    of_pairs, of_contexts = np.split(axes @ along_axes, [dense[0].shape[1]])
    # The usual context adds nothing, so that a pair's score out of context is a chance too.
    usual = float(np.mean(dense[1] @ of_contexts + parts[2] @ lexical[1]))
    of_pairs[0] += shift + usual
    return Ranker(
        of_pairs,
        LinearModel.from_keys(names[0], lexical[0] * _SCALE_OF_PAIRS),
        shifted(of_contexts, -usual).astype(np.float32),
        _pruned(names[1], lexical[1] * _SCALE_OF_CONTEXTS),
    )


def cross_validated(features: sparse.csr_array, examples: Examples) -> Array:
    """Each example's log odds, by a model that saw nothing of its context."""
    log_odds = np.zeros(len(examples.fits))
    for fold in range(_FOLDS):
        is_held = examples.owners % _FOLDS == fold
        log_odds[is_held] = features[is_held] @ fit_logistic(features[~is_held], examples.fits[~is_held], _PENALTY)
    return log_odds


def _even_axes(features: Array) -> Array:
    """(features, axes): the principal axes, the longest shortened. On these, the fit takes a tenth of the steps."""
    squares, axes = np.linalg.eigh(features.T.astype(float) @ features)
    shortened: Array = axes * _LONGEST_AXIS / np.sqrt(np.maximum(squares, _LONGEST_AXIS**2))
    return shortened[:, squares > 1e-6]


def _one_hot(keys: Array) -> tuple[Array, sparse.csr_array]:
    """The distinct keys, and (examples, keys)."""
    names, columns = np.unique(keys.T.ravel(), return_inverse=True)
    row_starts = np.arange(0, len(columns) + 1, len(keys))
    return names, sparse.csr_array((np.ones(len(columns)), columns, row_starts), (keys.shape[1], len(names)))


def _pruned(keys: Array, weights: Array) -> LinearModel:
    matters = np.abs(weights) >= _LEAST_WEIGHT
    return LinearModel.from_keys(keys[matters], weights[matters])
