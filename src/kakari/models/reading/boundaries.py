"""The features that say where an accent phrase begins."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from kakari.models.core.arrays import Array, last_true
from kakari.models.core.hashing import Templates, hashed
from kakari.models.reading.speech import Speech
from kakari.models.reading.words import Spoken
from kakari.protocol import Bunsetsu

# What lies before a word: a pause, nothing, more of the same number, or the end of a bunsetsu, which is named by how
# far that reaches and by what relation.
_JOINTS = ["pause", "inside", "same", *(f"{reach} {relation}" for reach in (1, 2) for relation in "dca"), "other"]
PAUSE, _INSIDE, _SAME = range(3)
_NUMBERS, _NAMES = {name: number for number, name in enumerate(_JOINTS)}, hashed(_JOINTS)
_REACH, _MOST_NOUNS = 6, 3  # words
_LONGEST = 9  # moras

_TEMPLATES = Templates(
    "{joint}",
    "{joint} {before.pos} {own.pos}",
    "{joint} {own.lemma}",
    "{joint} < {before.surface}",
    "{before.surface} {own.lemma}",
    "{before.pos} {own.lemma}",
    "{before.surface} {own.pos}",
    "{own.pos} {after.pos}",
    "{own.lemma} > {after.surface}",
    "{earlier.major} {before.pos} {own.pos}",
    "{before.pos} {own.pos} {after.major}",
    "{before.form} {own.pos}",
    "{before.pos} {own.pos} {before.shape}",
    "{before.pos} {own.pos} > {own.shape}",
    "{before.major} {own.major} {own.combination} {own.origin}",
    "{is_accented} {joint} {own.pos}",
    "{is_accented} {own.lemma}",
    "{is_accented} {joint} {own.shape}",
    "{length} {joint} {own.major}",
    "{earlier.lemma} {before.surface} {own.major}",
    "ahead {ahead} {joint} {own.major} {is_accented}",
    "lengths {length} {ahead} {is_joint}",
    "accents {is_accented} {ahead_is_accented} {joint} {own.minor}",
    "accents {is_accented} {ahead_is_accented} {before.surface} {own.major}",
    "accents {is_accented} {ahead_is_accented} {own.lemma}",
    "ends {ends_group} {joint} {own.major} {is_accented}",
    "ends {ends_group} {ahead} {before.major}",
    "opens {opens_group} {length} {is_accented} {joint}",
    "next {joint} {next_joint} {before.major} {own.major}",
    "first {first.minor} {before.surface} {own.minor} {is_accented}",
    "first {first.lemma} {before.surface} {is_joint}",
    "last {before.major} {own.minor} {last.surface}",
    "words {earlier.surface} {before.surface} {own.lemma}",
    "words {before.surface} {own.lemma} {after.surface}",
    "words {before.major} {own.surface} {after.lemma}",
    "shapes {before.major} {own.major} {before.shape} {own.shape} {is_joint}",
    "origins {before.minor} {own.minor} {before.origin} {own.origin}",
    "nouns {nouns_before} {nouns_ahead} {before.major} {own.major}",
    "nouns {noun_moras_before} {noun_moras_ahead} {before.major} {own.major}",
    "nouns {nouns_before} {nouns_ahead} {own.pos}",
    "nouns {nouns_before} {nouns_ahead} < {before.pos}",
    "around {before.major} {own.major} {after.pos} {after.shape}",
    "around {earlier.pos} {earlier.shape} {before.major} {own.major}",
    "earlier {earlier_joint} {earlier_length} {earlier_is_accented} {is_accented} {is_joint}",
    "earlier {earlier_joint} {joint} {is_accented} {before.major} {own.major}",
    "sounds {before.pronunciation} {own.minor} {is_joint}",
    "own {own.surface} {before.major} {is_accented}",
    "pairs {first.lemma} {own.lemma}",
    "settled {is_settled} {before.minor} {own.minor}",
)


def bunsetsu_joints(bunsetsu: Sequence[Bunsetsu]) -> dict[int, int]:
    """The joint before each bunsetsu but the first, by the offset at which it starts."""
    return {
        unit["start"]: _NUMBERS.get(f"{min(before['head'] - index, 2)} {before['relation'][0]}", _NUMBERS["other"])
        for index, (before, unit) in enumerate(pairwise(bunsetsu))
    }


def joints_in(group: Sequence[Spoken], of_bunsetsu: Mapping[int, int]) -> list[int]:
    """The joint before each word of a breath group."""
    starts = [word.start for word in group]
    return [PAUSE, *[_SAME if own == before else of_bunsetsu.get(own, _INSIDE) for before, own in pairwise(starts)]]


def boundary_features(speech: Speech, joints: Array, is_settled: Array) -> tuple[Array, Array]:
    """The words that no pause precedes, and their features' keys: (templates, those words)."""
    joints = np.append(joints, PAUSE)
    is_paused, is_joint = joints == PAUSE, (joints != _INSIDE) & (joints != _SAME)
    words = np.flatnonzero(~is_paused)
    since_joint, until_joint = _stretches(is_joint, words)
    since_noun, until_noun = _stretches(is_joint | ~speech.is_nominal, words)
    since_earlier = np.where(is_paused[since_joint], since_joint, _stretches(is_joint, since_joint)[0])
    moras = speech.mora_starts
    return words, _TEMPLATES.keys(
        len(words),
        joint=_NAMES.take(joints[words], 1),
        next_joint=_NAMES.take(joints[until_joint], 1),
        is_joint=is_joint[words],
        first=speech.fields(since_joint),
        earlier=speech.fields(np.where(is_paused[words - 1], -1, words - 2)),
        before=speech.fields(words - 1),
        own=speech.fields(words),
        after=speech.fields(np.where(is_paused[words + 1], -1, words + 1)),
        last=speech.fields(until_joint - 1),
        is_accented=speech.combined_accents(since_joint, words) > 0,
        ahead_is_accented=speech.combined_accents(words, until_joint) > 0,
        length=np.minimum(moras[words] - moras[since_joint], _LONGEST),
        ahead=np.minimum(moras[until_joint] - moras[words], _LONGEST),
        earlier_joint=_NAMES.take(joints[since_joint], 1),
        earlier_length=np.minimum(moras[since_joint] - moras[since_earlier], _LONGEST) // 2,
        earlier_is_accented=speech.combined_accents(since_earlier, since_joint) > 0,
        opens_group=is_paused[since_joint],
        ends_group=is_paused[until_joint],
        nouns_before=np.minimum(words - since_noun, _MOST_NOUNS),
        nouns_ahead=np.minimum(until_noun - words, _MOST_NOUNS),
        noun_moras_before=np.minimum(moras[words] - moras[since_noun], _LONGEST),
        noun_moras_ahead=np.minimum(moras[until_noun] - moras[words], _LONGEST),
        is_settled=is_settled[words - 1] & is_settled[words],
    )


def _stretches(is_edge: Array, words: Array) -> tuple[Array, Array]:
    """For each word, the last edge before it and the first after it, within `_REACH`."""
    next_edges = len(is_edge) - 1 - last_true(is_edge[::-1])[::-1]
    return np.maximum(last_true(is_edge)[words - 1], words - _REACH), np.minimum(next_edges[words + 1], words + _REACH)
