"""Line a sentence's true reading up with its words."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from kakari.corpus.progress import progress
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.reading.homographs import Homographs
from kakari.models.reading.lexical import spoken_words
from kakari.models.reading.words import Spoken
from kakari.text.kana import sounds
from kakari.training.datasets.readings import Recorded

_GUESS_COST = 10
_MORAS_A_CHARACTER = 5

UNIDIC = Homographs({})  # the readings that it lists, and no learned ones


class Aligned(NamedTuple):
    """A sentence whose true reading has been shared out among its words."""

    sentence: Recorded
    words: list[Spoken]
    parts: list[tuple[str, bool]]  # each word's true reading, and whether UniDic lists it
    weight: float


def align_all(sentences: Sequence[Recorded], weight: float) -> Iterator[Aligned]:
    for sentence in progress(sentences, "aligning"):
        words = spoken_words(sentence.text, shared_tokenizer())
        options = [[lexeme.pronunciation for lexeme in UNIDIC.of(word)] for word in words]
        guessable = [len(word.lexeme.surface) if word.reading else 0 for word in words]
        if parts := align(options, guessable, sentence.reading):
            yield Aligned(sentence, words, parts, weight)


def align(options: Sequence[Sequence[str]], guessable: Sequence[int], wanted: str) -> list[tuple[str, bool]] | None:
    """For each word, its part of `wanted` and whether that is one of its options.

    `guessable` gives the characters of each word that may have some other reading. Two such never stand side by side,
    since nothing would show where one ends.
    """
    plain = sounds(wanted)

    @cache
    def rest(word: int, start: int, has_guessed: bool) -> tuple[int, tuple[tuple[str, bool], ...]] | None:
        if word == len(options):
            return (0, ()) if start == len(wanted) else None
        ways = []
        for rank, option in enumerate(options[word]):
            end = start + len(option)
            # Whether a first ウ or イ lengthens a vowel depends on what is before it.
            does_match = sounds(plain[max(start - 1, 0) : start] + option)[bool(start) :] == plain[start:end]
            if does_match and (found := rest(word + 1, end, has_guessed and not option)):
                ways.append((found[0] + bool(rank), ((option, True), *found[1])))
        if not has_guessed and not (ways and min(ways)[0] < _GUESS_COST):
            for end in range(start + 1, min(start + _MORAS_A_CHARACTER * guessable[word], len(wanted)) + 1):
                if found := rest(word + 1, end, True):
                    ways.append((found[0] + _GUESS_COST, ((wanted[start:end], False), *found[1])))
        return min(ways, default=None)

    best = rest(0, 0, False)
    return list(best[1]) if best else None
