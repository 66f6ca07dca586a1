"""Choose, from a word's scored candidates, those that go into the table."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise

import numpy as np
from scipy import sparse

from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.synonyms.opposites import Opposites
from kakari.models.synonyms.table import Scored
from kakari.models.synonyms.words import NOUN, Word

_MOST_CANDIDATES = 12
_LEAST_SCORE, _LEAST_SHARE_OF_BEST = 0.01, 0.04
_SURE = 0.7
_MEAN_ANYTHING = ("する", "ある", "いる", "なる", "こと", "もの")


def select_synonyms(words: Sequence[Word], scores: sparse.csr_array, opposites: Opposites) -> dict[Word, Scored]:
    """`scores` is (words, words), with each word's candidates in its row."""
    table = {}
    for word, (start, stop) in zip(words, pairwise(scores.indptr), strict=True):
        best_first = start + np.argsort(-scores.data[start:stop], kind="stable")
        candidates = (words[column] for column in scores.indices[best_first])
        kept = _best(word, zip(candidates, scores.data[best_first].tolist(), strict=True), opposites)
        if kept and word.lemma not in _MEAN_ANYTHING:
            table[word] = kept
    return table


def _best(word: Word, best_first: Iterable[tuple[Word, float]], opposites: Opposites) -> Scored:
    by_headword: dict[str, tuple[Word, float]] = {}
    least = _LEAST_SCORE
    for candidate, score in best_first:
        if score < least or len(by_headword) == _MOST_CANDIDATES:
            break
        # 売る is no synonym of 購入する, because it is opposed to 買う.
        sure = [synonym for synonym, its_score in by_headword.values() if its_score > _SURE]
        is_opposed = any(_are_opposed(one, candidate, opposites) for one in [word, *sure])
        if _may_stand_for(word, candidate) and not is_opposed:
            by_headword.setdefault(_headword(candidate), (candidate, score))
            least = max(least, score * _LEAST_SHARE_OF_BEST)
    return list(by_headword.values())


@cache
def _headword(word: Word) -> str:
    """What a word's spellings have in common, and a verb with its potential form: 掴む, つかむ, 掴める."""
    entries = shared_tokenizer().entries(f"{word.lemma}{'が' if word.kind == NOUN else '。'}")[:-1]
    return "".join(entry.headword or entry.surface for _, _, entry in entries) or word.lemma


def _may_stand_for(word: Word, other: Word) -> bool:
    return (
        other.kind == word.kind
        and _headword(other) != _headword(word)
        and not other.conjugation_type.startswith("文語")
    )


def _are_opposed(one: Word, other: Word, opposites: Opposites) -> bool:
    return opposites.holds(one.lemma, other.lemma) or opposites.holds(_headword(one), _headword(other))
