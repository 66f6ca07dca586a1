"""The words of the general table, and how text uses them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kakari.corpus.progress import progress
from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.synonyms.constructions import CONSTRUCTIONS, MOST_CONSTRUCTIONS, construction_of
from kakari.models.synonyms.word_list import words_spelt
from kakari.models.synonyms.words import ADVERB, KINDS, Word, content_words
from kakari.protocol.errors import InputError
from kakari.training.synonyms.dictionary import Dictionary

_LEAST_UNLISTED_COUNT = 8
_LEAST_NOUN_SLOTS = 5
_PRIOR_COUNT = 6  # how many uses it takes for a word's own constructions to count as much as its kind's

Sentences = list[list[Word]]


class Corpus(NamedTuple):
    left: Sentences  # of the pairs
    right: Sentences
    uses: Counter[tuple[Word, str]]  # of each word in each construction, in the pairs and the raw text


def read_corpus(pairs: Sequence[tuple[str, str]], raw: Iterable[str], dictionary: Dictionary) -> Corpus:
    """A compound is one word if the dictionary lists it."""
    words: dict[str, list[Word]] = {}
    uses: Counter[tuple[Word, str]] = Counter()
    for text in progress(list(dict.fromkeys([*(text for pair in pairs for text in pair), *raw])), "reading"):
        tokens = shared_tokenizer().analyse(text)[0]
        occurrences = list(content_words(tokens, dictionary.lists))
        words[text] = [found.word for found in occurrences]
        uses.update((found.word, construction_of(found, tokens.lexemes)) for found in occurrences)
    left, right = ([words[pair[side]] for pair in pairs] for side in (0, 1))
    if not any(left) or not any(right):
        raise InputError("no pair of sentences with content words to learn from")
    return Corpus(left, right, uses)


def choose_words(corpus: Corpus, frames: FrameDictionary, dictionary: Dictionary) -> list[Word]:
    """Those of the text and the frames that the dictionary lists, its own common ones, and any that is frequent.

    Adjectives are few, and seldom have frames, so every one that has a vector is taken.
    """
    counts: Counter[Word] = Counter()
    for (word, _), count in corpus.uses.items():
        counts[word] += count
    frequent = [word for word, count in counts.items() if count >= _LEAST_UNLISTED_COUNT]
    lemmas = {*_lemmas_in(frames), *(lemma for entry in dictionary.common_entries() for lemma in entry.spellings)}
    lemmas.update(entry.spelling for entry in dictionary.adjectives() if frames.thesaurus.vectors.row(entry.spelling))
    others = [*counts, *(word for lemma in sorted(lemmas) for word in words_spelt(lemma))]
    adverbs = [entry.spelling for entry in dictionary.common_entries() if entry.spelling[-1] in "にとてく"]
    others += [Word(lemma, ADVERB) for lemma in adverbs]  # 非常に is two tokens, and one candidate
    words = [*frequent, *(word for word in others if not dictionary or dictionary.lists(word))]
    return [word for word in dict.fromkeys(words) if not word.conjugation_type.startswith("文語")]


def _lemmas_in(frames: FrameDictionary) -> Iterator[str]:
    yield from (predicate.partition("/")[0].removesuffix("だ") for predicate in frames.predicates.strings())
    nouns, _ = frames.counts_of(np.arange(len(frames.slots)))
    yield from map(frames.words.string, np.flatnonzero(np.bincount(nouns) >= _LEAST_NOUN_SLOTS).tolist())


def count_constructions(words: Sequence[Word], corpus: Corpus) -> Array:
    """(words, `MOST_CONSTRUCTIONS`)"""
    numbers = {word: number for number, word in enumerate(words)}
    counts = np.zeros((len(words), MOST_CONSTRUCTIONS))
    for (word, construction), count in corpus.uses.items():
        if word in numbers:
            counts[numbers[word], CONSTRUCTIONS[word.kind].index(construction)] = count
    return counts


def construction_shares(words: Sequence[Word], counts: Array) -> Array:
    """P(construction | word), smoothed towards the word's kind."""
    kinds = np.array([KINDS.index(word.kind) for word in words])
    of_kinds = np.array([counts[kinds == kind].sum(axis=0) + 1 for kind in range(len(KINDS))])
    smoothed = counts + _PRIOR_COUNT * (of_kinds / of_kinds.sum(axis=1, keepdims=True))[kinds]
    shares: Array = smoothed / smoothed.sum(axis=1, keepdims=True)
    return shares
