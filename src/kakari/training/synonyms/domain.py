"""A domain's table: the paper's method, less whatever the counts do not support."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, product

import numpy as np
from scipy import sparse, special

from kakari.corpus.progress import note, progress
from kakari.models.core.arrays import Array
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.synonyms.table import Scored
from kakari.models.synonyms.word_list import LISTED_SCORE, listed_pairs
from kakari.models.synonyms.words import Word, content_words
from kakari.protocol.errors import InputError
from kakari.training.synonyms.candidates import Pairs
from kakari.training.synonyms.model1 import Side, similarities, without_shared
from kakari.training.synonyms.opposites import Opposites
from kakari.training.synonyms.selection import select_synonyms

_SIGNIFICANCE = 0.05  # for all the pairs tested, together
_PRIOR_SENTENCES = 100  # before any is read, a word is expected in one sentence of this many
_LEAST_SWAPS = 2
_LEAST_SHARE_OF_BEST = 0.5


def mine_domain(pairs: Sequence[tuple[str, str]], score: str, opposites: Opposites) -> dict[Word, Scored]:
    """Two words are kept if they change places more often than by chance, and each is among the other's best."""
    distinct = list({frozenset(pair): pair for pair in pairs}.values())  # a pair given twice is no more evidence
    words, left, right = _number_words(distinct)
    given, produced = [*left, *right], [*right, *left]
    swaps, is_significant = _test_swaps(without_shared(given, produced), without_shared(produced, given), words)
    kept, found = swaps.where(is_significant), {}
    if is_significant.any():
        table = similarities(given, produced, len(words), score).maximum(0)
        shares = _shares_of_best(table, swaps)
        kept = kept.where(np.minimum(shares[kept], shares[kept.reversed]) >= _LEAST_SHARE_OF_BEST)
        if len(kept.words):
            found = select_synonyms(words, kept, table[kept] / table.sum(axis=1)[kept.words], opposites, is_tested=True)
    note(
        f"{len(swaps.words) // 2} pairs of words change places, {is_significant.sum() // 2} of them more often than by "
        f"chance; both directions agree on {len(kept.words) // 2}"
    )
    return found | _stated(distinct)


def _number_words(pairs: Sequence[tuple[str, str]]) -> tuple[list[Word], Side, Side]:
    numbers: dict[Word, int] = {}
    sentences = [
        [numbers.setdefault(found.word, len(numbers)) for found in content_words(shared_tokenizer()(text))]
        for pair in progress(pairs, "reading")
        for text in pair
    ]
    if not any(sentences[0::2]) or not any(sentences[1::2]):
        raise InputError("no pair of sentences with content words to learn from")
    return list(numbers), sentences[0::2], sentences[1::2]


def _test_swaps(given: Side, produced: Side, words: Sequence[Word]) -> tuple[Pairs, Array]:
    """The words of one kind that ever stand opposite each other, and which do so significantly often.

    The test is binomial, in each direction, with Bonferroni's correction.
    """
    swaps = Counter(
        (one, other)
        for ones, others in zip(given, produced, strict=True)
        for one, other in product(set(ones), set(others))
        if words[one].kind == words[other].kind
    )
    pairs, counts = Pairs(*np.array(list(swaps), int).reshape(-1, 2).T), np.array(list(swaps.values()), int)
    sentences = np.bincount(np.fromiter(chain.from_iterable(map(set, given)), int), minlength=len(words))
    rates = (sentences + 1) / (len(given) + _PRIOR_SENTENCES)
    chance = np.maximum(*(special.bdtrc(counts - 1, sentences[a], rates[b]) for a, b in (pairs, pairs.reversed)))
    return pairs, (counts >= _LEAST_SWAPS) & (chance * len(swaps) / 2 < _SIGNIFICANCE)


def _shares_of_best(table: sparse.csr_array, swaps: Pairs) -> sparse.csr_array:
    """The score of each swap, as a share of its word's best."""
    rivals = table.multiply(sparse.csr_array((np.ones(len(swaps.words)), swaps), table.shape)).tocsr()
    return (sparse.diags_array(1 / (rivals.max(axis=1).toarray() + 1e-9)) @ rivals).tocsr()


def _stated(pairs: Sequence[tuple[str, str]]) -> dict[Word, Scored]:
    """A pair of bare words is the user's own statement, and needs no test."""
    stated: defaultdict[Word, dict[Word, float]] = defaultdict(dict)
    for word, other in chain.from_iterable(map(_as_words, pairs)):
        stated[word][other] = LISTED_SCORE
    return {word: list(others.items()) for word, others in stated.items()}


def _as_words(pair: tuple[str, str]) -> Iterator[tuple[Word, Word]]:
    tokens = chain.from_iterable(map(shared_tokenizer(), pair))
    if pair[0] != pair[1] and not any(token["pos"].startswith(("助", "補助記号-句点")) for token in tokens):
        yield from listed_pairs(pair)
