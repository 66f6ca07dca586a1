"""Choose, from a word's scored candidates, those that go into the table."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.synonyms.table import Scored
from kakari.models.synonyms.words import ADJECTIVE, NOUN, VERB, Word
from kakari.models.vectors.thesaurus import FORMAL_NOUNS
from kakari.text.kana import sounds
from kakari.training.synonyms.candidates import Pairs
from kakari.training.synonyms.dictionary import identity
from kakari.training.synonyms.opposites import Opposites

_MOST_CANDIDATES = 10
_LEAST_SCORE = 0.015
_SURE = 0.7
_LIGHT = {
    VERB: frozenset("為る 有る 居る 成る 出来る 致す 為さる 御座る".split()),
    ADJECTIVE: frozenset({"無い"}),
    NOUN: FORMAL_NOUNS | {"物", "方", "内", "筈", "積もり", "侭", "度", "程"},
}  # by UniDic's headwords


def select_synonyms(
    words: Sequence[Word], pairs: Pairs, scores: Array, opposites: Opposites, *, is_tested: bool = False
) -> dict[Word, Scored]:
    """Each word's best, with no opposite, narrower word or respelling. `is_tested` if all have passed another test."""
    table = {word: _best(word, found, opposites, is_tested) for word, found in _best_first(words, pairs, scores)}
    return {word: found for word, found in table.items() if found}


def _best_first(words: Sequence[Word], pairs: Pairs, scores: Array) -> Iterator[tuple[Word, Scored]]:
    likely = np.flatnonzero(scores >= _LEAST_SCORE)
    order = likely[np.lexsort((-scores[likely], pairs.words[likely]))]
    edges = pairs.words[order].searchsorted(np.arange(len(words) + 1))
    scored = list(zip([words[number] for number in pairs.candidates[order]], scores[order].tolist(), strict=True))
    for word, (start, stop) in zip(words, pairwise(edges), strict=True):
        if not _is_light(word):
            yield word, scored[start:stop]


def _best(word: Word, best_first: Iterable[tuple[Word, float]], opposites: Opposites, is_tested: bool) -> Scored:
    by_headword: dict[str, tuple[Word, float]] = {}
    sure = [word]  # 売る is no synonym of 購入する, because it is opposed to 買う
    for candidate, score in best_first:
        headword = identity(candidate)[0]
        if headword in by_headword or not _is_another_word(word, candidate):
            continue
        if _are_opposed(word, candidate, opposites) or any(opposites.lists(w.lemma, candidate.lemma) for w in sure):
            continue
        if is_tested or score > _SURE:
            sure.append(candidate)
        elif _is_narrower(word, candidate):
            continue
        by_headword[headword] = candidate, score
        if len(by_headword) == _MOST_CANDIDATES:
            break
    return list(by_headword.values())


def _is_light(word: Word) -> bool:
    """Whether it means almost anything, or nothing."""
    return identity(word)[0] in _LIGHT.get(word.kind, ())


def _is_another_word(word: Word, other: Word) -> bool:
    (headword, kana), (other_headword, other_kana) = identity(word), identity(other)
    is_respelling = headword == other_headword or sounds(kana) == sounds(other_kana) != ""
    is_honorific = other_headword == f"御{headword}" or headword == f"御{other_headword}"
    return other.kind == word.kind and not (is_respelling or is_honorific or _is_light(other))


def _is_narrower(word: Word, other: Word) -> bool:
    """A compound is a kind of its head, as おたふく風邪 is of 風邪, unless there is good evidence otherwise."""
    return word.kind == NOUN and other.lemma.endswith(word.lemma)


def _are_opposed(one: Word, other: Word, opposites: Opposites) -> bool:
    return opposites.holds(one.lemma, other.lemma) or opposites.holds(identity(one)[0], identity(other)[0])
