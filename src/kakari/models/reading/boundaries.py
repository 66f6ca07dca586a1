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
_LOOKBACK = 6  # words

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


def boundary_features(speech: Speech, joints: Array) -> tuple[Array, Array]:
    """The words that no pause precedes, and their features' keys: (templates, those words)."""
    is_paused = np.append(joints == PAUSE, True)
    words = np.flatnonzero(~is_paused)
    last_joint = last_true((joints != _INSIDE) & (joints != _SAME))
    since_joint = np.maximum(last_joint[words - 1], words - _LOOKBACK)
    return words, _TEMPLATES.keys(
        len(words),
        joint=_NAMES.take(joints[words], 1),
        earlier=speech.fields(np.where(is_paused[words - 1], -1, words - 2)),
        before=speech.fields(words - 1),
        own=speech.fields(words),
        after=speech.fields(np.where(is_paused[words + 1], -1, words + 1)),
        is_accented=speech.combined_accents(since_joint, words) > 0,
        length=np.minimum(speech.mora_starts[words] - speech.mora_starts[since_joint], 9),
    )
