"""The features that choose among a homograph's readings.

A feature's name is a head, which speaks of one reading, and a clue, which speaks of the context. Every head goes with
every clue of its group, so their hashes are joined and the names are never built.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

import numpy as np

from kakari.models.core.arrays import Array, owners_of, ranges, starts_of
from kakari.models.core.hashing import hashed, joined, keys_of
from kakari.models.grammar.lexemes import CAPACITY, Lexeme
from kakari.models.morphology.pronunciations import Pronunciations
from kakari.models.reading.homographs import Option
from kakari.models.reading.words import EDGE, Spoken, joins
from kakari.text.kana import KANJI, voiced

_TOPICAL, _WINDOW = ("名詞-普通名詞", "動詞-一般", "形容詞"), 4  # カレー near 辛い
_MARGIN = [EDGE] * _WINDOW
# The groups of clues: for a head that names the word, for the kind of change, for a prior, and for none.
_OF_THE_WORD, _NEIGHBOURS, _JOINS, _NOTHING = _GROUPS = range(4)
_FARTHEST = 5  # binary digits behind the commonest reading

Doubt = tuple[Sequence[Spoken], int, tuple[Option, ...]]  # a sentence, one of its words, and the options for that


class Clues:
    def __init__(self, lexicon: Pronunciations) -> None:
        self._lexicon = lexicon
        self._topics = lru_cache(maxsize=CAPACITY)(self._topics_of)

    def __call__(self, doubts: Sequence[Doubt]) -> tuple[Array, Array]:
        """The keys of the features of all their options, and the number of the option that each is for."""
        clues = [group for words, index, _ in doubts for group in self._clues(words, index)]
        sizes = np.array(list(map(len, clues)))  # by doubt and then by group
        heads, groups, options = zip(*[_heads(options) for _, _, options in doubts], strict=True)
        doubt_of_head = owners_of(np.array(list(map(len, groups))))
        own_group = doubt_of_head * len(_GROUPS) + np.concatenate(groups)
        own_option = starts_of(np.array([len(doubt[2]) for doubt in doubts]))[doubt_of_head] + np.concatenate(options)
        counts = sizes[own_group]
        own_clues = hashed(list(chain.from_iterable(clues))).take(ranges(starts_of(sizes)[own_group], counts), 1)
        return keys_of(joined(np.concatenate(heads, axis=1).repeat(counts, 1), own_clues)), own_option.repeat(counts)

    def _clues(self, words: Sequence[Spoken], index: int) -> tuple[list[str], ...]:
        """By group."""
        around = [
            *_MARGIN[index:],
            *[word.lexeme for word in words[max(index - _WINDOW, 0) : index + _WINDOW + 1]],
            *_MARGIN,
        ]
        earlier, before, own, after, later = around[_WINDOW - 2 : _WINDOW + 3]
        place = f"{joins(before)} {joins(after)}"  # alone, 種 is タネ; in a compound, シュ
        near = [topic for lexeme in around if lexeme is not own for topic in self._topics(lexeme)]
        of_the_word = [
            "",
            f"default {own.pronunciation} {own.pos}",
            f"< {before.surface}",
            f"> {after.surface}",
            f"<< {earlier.surface} {before.surface}",
            f">> {after.surface} {later.lemma}",
            f"<pos {before.pos} {before.origin}",
            f">pos {after.pos} {after.origin}",
            f"<> {before.pos[:2]} {after.surface}",
            f">sound {after.pronunciation[:1]}",
            f"<form {earlier.pos[:7]} {before.conjugation_form[:2] or before.surface[-1:]}",
            f">>pos {after.surface} {later.pos[:5]}",
            place,
            *dict.fromkeys(near),
            *[f"< {topic}" for topic in self._topics(before)[1:]],
        ]
        left, right = _shape(before), _shape(after)
        return of_the_word, [f"< {left}", f"> {right}", f"<> {place}", f"<pos {before.pos}"], [place], [""]

    def _topics_of(self, lexeme: Lexeme) -> list[str]:
        """The word itself, and then what it is about."""
        if not lexeme.pos.startswith(_TOPICAL):
            return []
        return [f"near {lexeme.lemma}", *[f"about {topic}" for topic in self._lexicon.topics(lexeme.lemma)]]


@lru_cache(maxsize=2**12)
def _heads(options: tuple[Option, ...]) -> tuple[Array, Array, Array]:
    """Their hashes, and the group and the option of each. All but the first of an option carry over to unseen words."""
    own, own_usage = options[0]
    is_single = len(own.surface) == 1
    standing, *most = map(max, zip(*[option.usage for option in options], strict=True))
    heads = []
    for number, (lexeme, usage) in enumerate(options):
        is_voiced = lexeme.pronunciation == voiced(own.pronunciation)
        change = f"{own.origin} to {lexeme.origin} {is_voiced}" if number else "default"
        kind = f"{change} {own.pos[:4]} {is_single}"
        text, first, later = (
            f"{min(top - count, _FARTHEST)} of {min(top, _FARTHEST)}"
            for count, top in zip(usage[1:], most, strict=True)
        )
        named = [
            (_OF_THE_WORD, f"{own.surface} {lexeme.pronunciation} "),
            (_NEIGHBOURS, f"{kind} "),
            (_NEIGHBOURS, f"later {later} {is_voiced and number > 0} "),
            (_JOINS, f"{lexeme.origin} {own.pos[:2]} {is_single} "),
            (_JOINS, f"standing {usage.standing} of {standing} {is_single} "),
            (_JOINS, f"text {text} {is_single} "),
            (_JOINS, f"first {first} "),
            (_NOTHING, change),
            (_NOTHING, f"{kind} {lexeme.pos}"),
            (_NOTHING, f"standing {own_usage.standing} to {usage.standing} {bool(number)} {own.pos[:4]}"),
        ]
        heads += [(name, group, number) for group, name in named]
    names, groups, numbers = zip(*heads, strict=True)
    return hashed(names), np.array(groups), np.array(numbers)


@lru_cache(maxsize=CAPACITY)
def _shape(lexeme: Lexeme) -> str:
    """A neighbour's class and origin, and whether it is one kanji: a run of those is mostly one unknown word."""
    return f"{lexeme.pos[:2]} {lexeme.origin} {len(lexeme.surface) == 1 and bool(KANJI.match(lexeme.surface))}"
