"""The likely nuclei of accent phrases, and their features."""

from itertools import product
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array, last_true, owners_of
from kakari.models.core.hashing import NO_FEATURE, Templates, hashed
from kakari.models.reading.speech import Fields, Speech

_WEAK_MORAS = frozenset("ーンッ")  # cannot carry the nucleus
_MOST_FOLLOWING = 3
_FARTHEST = 3  # moras from the nucleus that the rules give
_TRUTH = (False, True)
# A mora in its word: whether it has the word's accent, or one that UniDic lists, or is first; and how many follow.
_ROLES = hashed([" ".join(map(str, role)) for role in product(_TRUTH, _TRUTH, _TRUTH, range(_MOST_FOLLOWING + 1))])
_ROLE_SHAPE = 2, 2, 2, _MOST_FOLLOWING + 1

_FLAT = Templates(
    "flat {pattern}",
    "flat {head.lemma}",
    "flat {head.pos} {head.combination}",
    "flat {size} {head.pos}",
    "flat {has_accent} {last.surface}",
    "flat {first.lemma} first",
    "flat {first.pronunciation} {first.lemma} {second.surface}",
    "flat {first.shape} {first.minor} {second.surface}",
    "flat {has_accent} {head.form} {head.shape} > {last.surface}",
)
_FALL = Templates(
    "{own.pronunciation} {own.lemma} {place}",
    "{role} {own.pos} {own.combination} {is_later}",
    "{role} {own.major} > {after.surface}",
    "{role} > {after.pos} {after.combination}",
    "{role} < {before.pos} {own.major}",
    "{own.surface} {place} > {after.surface}",
    "{own.surface} {place} < {before.major} {follows_accent}",
    "{role} {is_head} {pattern}",
    "{role} {own.form} {is_accented} {after.lemma}",
    "{role} {is_head} {is_first_accent}",
    "{mora} {precedes_weak}",
    "{role} {length} {own.origin} {own.minor}",
    "{role} {own.lemma} after {follows_accent} {is_later}",
    "{own.surface} {place} < {before.lemma}",
    "{own.surface} {place} < {before.form} {before.shape} {follows_accent}",
    "{role} {own.form} {own.major} {is_accented} > {after.surface} {follows_accent}",
    "{role} {own.minor} < {before.shape} {before.major} {follows_accent} {length}",
    "sounds {mora} {next_mora}",
    "place {place} {length} {own.origin} {own.minor} {is_later} > {after.major}",
)
_EITHER = Templates(
    "rule {agrees} {falls}",
    "rule {agrees} {falls} {pattern}",
    "rule {agrees} {falls} {head.pos} {head.combination}",
    "{whole} {nucleus}",
    "off {shift} {falls} {head.major} {head.form} {last.surface}",
    "off {shift} {falls} {head.lemma}",
    "off {shift} {falls} {first.minor} {second.surface}",
    "off {shift} {falls} {pattern}",
    "rule {agrees} {falls} {first.lemma}",
)


class Options(NamedTuple):
    """Every phrase's flat option comes first, then the falls in order."""

    phrases: Array
    nuclei: Array
    features: Array  # keys: (templates, options)


def nucleus_options(speech: Speech, edges: Array) -> Options:
    """The nuclei worth scoring, where phrase n is the words from edge n to edge n + 1.

    A fall after the last mora makes no difference within the phrase, so it counts as flat: 0.
    """
    phrases, count = _Phrases(speech, edges), len(edges) - 1
    flat = phrases.flat_features()
    falling_phrases, falls, falling = phrases.falls()
    owners = np.concatenate([np.arange(count), falling_phrases])
    nuclei = np.concatenate([np.zeros(count, int), falls])
    own = np.full((len(falling), len(owners)), NO_FEATURE, np.uint64)  # a flat option has fewer templates
    own[: len(flat), :count] = flat
    own[:, count:] = falling
    by_rule = phrases.by_rule[owners]
    shared = _EITHER.keys(
        len(owners),
        agrees=nuclei == by_rule,
        falls=nuclei > 0,
        pattern=phrases.patterns.take(owners, 1),
        head=speech.fields(phrases.heads[owners]),
        whole=phrases.spellings.take(owners, 1),
        nucleus=nuclei,
        shift=np.where(by_rule > 0, np.clip(nuclei - by_rule, -_FARTHEST, _FARTHEST) + _FARTHEST + 1, 0),
        **phrases.ends(owners),
    )
    return Options(owners, nuclei, np.concatenate([own, shared]))


class _Phrases:
    """A batch's accent phrases. Arrays are by phrase."""

    def __init__(self, speech: Speech, edges: Array) -> None:
        self._speech, self._firsts, self._stops = speech, edges[:-1], edges[1:]  # in words
        self._origins = speech.mora_starts[self._firsts]  # in moras, from here on
        self._sizes = speech.mora_starts[self._stops] - self._origins
        self._moras = hashed(speech.moras)
        self._is_weak = np.array([mora in _WEAK_MORAS for mora in speech.moras] + [False])  # by mora
        self._is_weak[self._origins] = False

        self.patterns = speech.spelt("role", self._firsts, self._stops, " ")
        self.spellings = speech.spelt("surface", self._firsts, self._stops)
        last_content_words = last_true(~speech.is_function_word)[self._stops - 1]
        self.heads = np.maximum(last_content_words, self._firsts)
        self._first_accents = self._find_first_accents()
        self.by_rule = self._nuclei_by_rule()

    def _find_first_accents(self) -> Array:
        """The mora at which the first accented word has its own nucleus; 0 if all are flat."""
        speech = self._speech
        beyond = len(speech.moras) + 1
        accented = np.where(speech.accents > 0, speech.mora_starts + speech.accents, beyond)
        firsts = np.minimum.reduceat(accented, self._firsts) - self._origins
        return np.where(firsts <= self._sizes, firsts, 0)

    def _nuclei_by_rule(self) -> Array:
        """What UniDic's rules give, moved back off a weak mora."""
        combined = self._speech.combined_accents(self._firsts, self._stops)
        moved = last_true(~self._is_weak)[self._origins + combined - 1] - self._origins + 1
        return np.where((combined > 0) & (moved < self._sizes), moved, 0)

    def ends(self, phrases: Array) -> dict[str, Fields]:
        """The first, second and last words of these phrases."""
        firsts, stops = self._firsts[phrases], self._stops[phrases]
        words = {"first": firsts, "second": np.where(firsts + 1 < stops, firsts + 1, -1), "last": stops - 1}
        return {name: self._speech.fields(some) for name, some in words.items()}

    def flat_features(self) -> Array:
        return _FLAT.keys(
            len(self.heads),
            pattern=self.patterns,
            head=self._speech.fields(self.heads),
            size=self._sizes,
            has_accent=self._first_accents > 0,
            **self.ends(np.arange(len(self.heads))),
        )

    def falls(self) -> tuple[Array, Array, Array]:
        """For each likely one: its phrase, its nucleus, and a column of features."""
        speech = self._speech
        # By mora of the batch, with places counted from 1.
        words, phrases = owners_of(speech.lengths), owners_of(self._sizes)
        counted = np.arange(1, len(words) + 1)
        places = counted - speech.mora_starts[words]  # in its word
        nuclei = counted - self._origins[phrases]  # in its phrase
        is_own, is_listed, is_first = places == speech.accents[words], speech.is_listed(words, places), places == 1
        following = np.minimum(speech.lengths[words] - places, _MOST_FOLLOWING)
        roles = np.ravel_multi_index((is_own, is_listed, is_first, following), _ROLE_SHAPE)
        is_likely = is_own | is_listed | is_first | (following < _MOST_FOLLOWING) | (nuclei == self.by_rule[phrases])
        moras = np.flatnonzero(is_likely & ~self._is_weak[:-1] & (nuclei < self._sizes[phrases]))

        # By likely mora, from here on.
        words, phrases, places, nuclei = words[moras], phrases[moras], places[moras], nuclei[moras]
        is_later, first_accents = words > self._firsts[phrases], self._first_accents[phrases]
        features = _FALL.keys(
            len(moras),
            role=_ROLES.take(roles[moras], 1),
            place=places,
            before=speech.fields(np.where(is_later, words - 1, -1)),
            own=speech.fields(words),
            after=speech.fields(np.where(words + 1 < self._stops[phrases], words + 1, -1)),
            pattern=self.patterns.take(phrases, 1),
            length=speech.lengths[words],
            mora=self._moras.take(moras, 1),
            next_mora=self._moras.take(moras + 1, 1),
            is_later=is_later,
            is_head=words == self.heads[phrases],
            is_accented=speech.accents[words] > 0,
            is_first_accent=nuclei == first_accents,
            follows_accent=(first_accents > 0) & (first_accents <= nuclei - places),
            precedes_weak=self._is_weak[moras + 1],
        )
        return phrases, nuclei, features
