"""The likely nuclei of accent phrases, and their features."""

from itertools import product
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array, owners_of
from kakari.models.core.hashing import NO_FEATURE, Templates, hashed
from kakari.models.reading.speech import Speech

_WEAK_MORAS = frozenset("ーンッ")  # cannot carry the nucleus
_TRUTH = (False, True)
# A mora in its word: whether it has the word's accent, or one that UniDic lists, or is first; and how many follow.
_ROLES = hashed([" ".join(map(str, role)) for role in product(_TRUTH, _TRUTH, _TRUTH, range(4))])

_FLAT = Templates(
    "flat {pattern}",
    "flat {head.lemma}",
    "flat {head.pos} {head.combination}",
    "flat {size} {head.pos}",
    "flat {has_accent} {last.surface}",
    "flat {first.lemma} first",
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
)
_EITHER = Templates(
    "rule {agrees} {falls}",
    "rule {agrees} {falls} {pattern}",
    "rule {agrees} {falls} {head.pos} {head.combination}",
    "{whole} {nucleus}",
)


class Options(NamedTuple):
    """Every phrase's flat option comes first, then the falls in order."""

    phrases: Array
    nuclei: Array
    features: Array  # a column for each


def nucleus_options(speech: Speech, edges: Array) -> Options:
    """Phrase n is the words from edge n to edge n + 1. A fall after the last mora cannot be heard, so it is none: 0."""
    phrases = _Phrases(speech, edges)
    flat, (owners, nuclei, falling) = phrases.flat_features(), phrases.falls()
    count = len(edges) - 1
    owners, nuclei = np.concatenate([np.arange(count), owners]), np.concatenate([np.zeros(count, int), nuclei])
    own = np.full((len(falling), len(owners)), NO_FEATURE, np.uint64)
    own[: len(flat), :count], own[:, count:] = flat, falling
    shared = _EITHER.keys(
        len(owners),
        agrees=nuclei == phrases.by_rule[owners],
        falls=nuclei > 0,
        pattern=phrases.patterns.take(owners, 1),
        head=speech.fields(phrases.heads[owners]),
        whole=phrases.spellings.take(owners, 1),
        nucleus=nuclei,
    )
    return Options(owners, nuclei, np.concatenate([own, shared]))


class _Phrases:
    def __init__(self, speech: Speech, edges: Array) -> None:
        self._speech, self._firsts, self._stops = speech, edges[:-1], edges[1:]
        self._origins = speech.mora_starts[self._firsts]  # in moras, from here on
        self._sizes = speech.mora_starts[self._stops] - self._origins
        spans = list(map(slice, self._firsts.tolist(), self._stops.tolist()))
        texts = [" ".join(speech.roles[span]) for span in spans] + ["".join(speech.surfaces[span]) for span in spans]
        known = hashed([*texts, *speech.moras])
        self.patterns, self.spellings = known[:, : len(spans)], known[:, len(spans) : len(texts)]
        self._moras = known[:, len(texts) :]

        content_words = np.arange(edges[-1]) * ~speech.is_function_word[:-1]
        self.heads = np.maximum(np.maximum.reduceat(content_words, self._firsts), self._firsts)
        accented = np.where(speech.accents, speech.mora_starts + speech.accents, len(speech.moras) + 1)
        first_accents = np.minimum.reduceat(accented, self._firsts) - self._origins
        self._first_accents = first_accents * (first_accents <= self._sizes)

        self._is_weak = np.array([*map(_WEAK_MORAS.__contains__, speech.moras), False])
        self._is_weak[self._origins] = False
        last_strong = np.maximum.accumulate(np.arange(len(self._is_weak)) * ~self._is_weak)
        combined = speech.combined_accents(self._firsts, self._stops)
        moved = (last_strong[self._origins + combined - 1] - self._origins + 1) * (combined > 0)
        self.by_rule = moved * (moved < self._sizes)

    def flat_features(self) -> Array:
        return _FLAT.keys(
            len(self.heads),
            pattern=self.patterns,
            head=self._speech.fields(self.heads),
            first=self._speech.fields(self._firsts),
            last=self._speech.fields(self._stops - 1),
            size=self._sizes,
            has_accent=self._first_accents > 0,
        )

    def falls(self) -> tuple[Array, Array, Array]:
        """For each likely one: its phrase, its nucleus, and a column of features."""
        speech = self._speech
        words, phrases = owners_of(speech.lengths), owners_of(self._sizes)
        counted = np.arange(1, len(words) + 1)
        places, nuclei = counted - speech.mora_starts[words], counted - self._origins[phrases]
        is_own, is_listed = places == speech.accents[words], speech.listed[words] >> np.minimum(places, 63) & 1
        roles = 16 * is_own + 8 * is_listed + 4 * (places == 1) + np.minimum(speech.lengths[words] - places, 3)
        is_likely = (roles != 3) | (nuclei == self.by_rule[phrases])  # role 3 is that of a mora deep inside its word
        moras = (is_likely & ~self._is_weak[:-1] & (nuclei < self._sizes[phrases])).nonzero()[0]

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
            is_later=is_later,
            is_head=words == self.heads[phrases],
            is_accented=speech.accents[words] > 0,
            is_first_accent=nuclei == first_accents,
            follows_accent=(first_accents > 0) & (first_accents <= nuclei - places),
            precedes_weak=self._is_weak[moras + 1],
        )
        return phrases, nuclei, features
