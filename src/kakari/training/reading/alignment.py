"""Line a sentence's true reading up with its words."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from kakari.corpus.progress import progress
from kakari.models.morphology.pronunciations import Pronunciations
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.reading.homographs import Homographs
from kakari.models.reading.lexical import WordReader, from_dictionary
from kakari.models.reading.words import Spoken
from kakari.text.kana import sounds
from kakari.training.datasets.readings import Recorded

_GUESS_COST = 10
_MORAS_A_CHARACTER = 5


class Aligned(NamedTuple):
    """A sentence whose true reading has been shared out among its words, as far as it is known."""

    sentence: Recorded
    words: list[Spoken]
    parts: dict[int, tuple[str, bool]]  # by word: its true reading, and whether a dictionary lists that
    weight: float


class Aligner:
    def __init__(self, lexicon: Pronunciations) -> None:
        self._read_words = WordReader(lexicon)
        self.listed = Homographs(lexicon, {})  # with no learned readings

    def __call__(self, sentences: Sequence[Recorded], weight: float, as_unlisted: bool = False) -> Iterator[Aligned]:
        """Those of which any part aligns. `as_unlisted` leaves compounds unsettled, to stand for those that we lack."""
        tokenizer = shared_tokenizer()
        for sentence in progress(sentences, "aligning"):
            entries = tokenizer.entries(sentence.text)
            words = from_dictionary(entries) if as_unlisted else self._read_words(sentence.text, tokenizer, entries)
            parts: dict[int, tuple[str, bool]] = {}
            for first, stop, reading in _shared_stretches(sentence, words):
                parts.update(enumerate(self._parts(words[first:stop], reading), first))
            if parts:
                yield Aligned(sentence, words, parts, weight)

    def _parts(self, words: Sequence[Spoken], reading: str) -> list[tuple[str, bool]]:
        own = [word.reading for word in words]
        if sounds("".join(own)) == sounds(reading):
            return [(one, True) for one in own]
        options = [[lexeme.pronunciation for lexeme in self.listed.of(word)] for word in words]
        return align(options, [len(word.lexeme.surface) if word.reading else 0 for word in words], reading) or []


def _shared_stretches(sentence: Recorded, words: Sequence[Spoken]) -> Iterator[tuple[int, int, str]]:
    """The shortest runs of words whose reading the sentence gives: the first word, the stop, and that reading."""
    first_at = {0: 0} | {word.start: index for index, word in reversed(list(enumerate(words)))}
    stop_at = {word.end: index for index, word in enumerate(words, 1)} | {len(sentence.text): len(words)}
    first, position, reading = None, None, ""
    for (start, end), part in sentence.readings.items():
        if first is None or start != position:
            first, reading = first_at.get(start), ""
        position, reading = end, reading + part
        if first is not None and end in stop_at:
            yield first, stop_at[end], reading
            first = None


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
