"""Group words into accent phrases, and place their nuclei."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from kakari.models.core.arrays import Array, best_of_each
from kakari.models.core.linear import LinearModel
from kakari.models.grammar.lexemes import Lexeme
from kakari.models.morphology.user_words import USER
from kakari.models.reading.boundaries import PAUSE, boundary_features
from kakari.models.reading.nuclei import Options, nucleus_options
from kakari.models.reading.speech import Speech
from kakari.models.reading.words import CANNOT_BEGIN, FIXED, Spoken
from kakari.protocol import AccentPhrase

_OWN = (USER, FIXED)  # the origins of words whose accents the models must keep
_LONGEST_PHRASE = 12  # words


class Phraser:
    def __init__(self, boundaries: LinearModel, nuclei: LinearModel) -> None:
        self._boundary, self._nucleus = boundaries, nuclei

    def __call__(self, words: Sequence[Spoken], joints: list[int]) -> Iterator[list[AccentPhrase]]:
        """The phrases of each breath group in turn."""
        lexemes = [word.lexeme for word in words]
        speech = Speech(lexemes)
        users = [index for index, lexeme in enumerate(lexemes) if lexeme.origin in _OWN and _has_own_accent(lexeme)]
        edges = self._edges(speech, np.array(joints), np.array([word.is_settled for word in words], bool), users)
        options = nucleus_options(speech, np.array(edges))
        scores = self._nucleus.weights_of(options.features).sum(axis=0)
        settled = _keep_users_accents(users, lexemes, speech, edges, options, scores)
        nuclei = options.nuclei[best_of_each(options.phrases, scores)].tolist()
        for phrase, nucleus in settled.items():
            nuclei[phrase] = nucleus
        group: list[AccentPhrase] = []
        for (first, stop), nucleus in zip(pairwise(edges), nuclei, strict=True):
            start, end, reading = words[first].start, words[stop - 1].end, "".join(speech.readings[first:stop])
            group.append({"start": start, "end": end, "reading": reading, "nucleus": nucleus, "pause": False})
            if stop == len(words) or joints[stop] == PAUSE:
                yield group
                group = []

    def _edges(self, speech: Speech, joints: Array, is_settled: Array, users: list[int]) -> list[int]:
        """The word that each phrase starts with, and then the number of words."""
        inner, features = boundary_features(speech, joints, is_settled)
        begins = np.ones(len(joints), bool)
        begins[inner] = self._boundary.weights_of(features).sum(axis=0) > 0
        begins[users] = True
        edges = [0]
        for index, (does_begin, joint) in enumerate(zip(begins.tolist(), joints.tolist(), strict=True)):
            is_due = does_begin or index - edges[-1] >= _LONGEST_PHRASE
            if is_due and index and (joint == PAUSE or speech.readings[index][0] not in CANNOT_BEGIN):
                edges.append(index)
        return [*edges, len(joints)]


def _has_own_accent(lexeme: Lexeme) -> bool:
    """What follows a verb's other forms may move its accent: ます."""
    is_plain = lexeme.conjugation_form[:2] in ("", "終止", "連体")
    return bool(lexeme.accent) and is_plain and not lexeme.pos.startswith("接尾辞")


def _keep_users_accents(
    users: Sequence[int], lexemes: Sequence[Lexeme], speech: Speech, edges: list[int], options: Options, scores: Array
) -> dict[int, int]:
    """The nuclei that the user's words settle, by phrase. Within a flat word of theirs, every fall is ruled out."""
    if not users:
        return {}
    phrase_at = {edge: phrase for phrase, edge in enumerate(edges)}
    settled = {}
    for word in phrase_at.keys() & users:
        if word + 1 in phrase_at or lexemes[word + 1].pos.startswith(("助", "接尾辞")):
            if accent := int(speech.accents[word]):
                settled[phrase_at[word]] = accent
            is_inside = (options.nuclei > 0) & (options.nuclei <= speech.lengths[word])
            scores[(options.phrases == phrase_at[word]) & is_inside] = -np.inf
    return settled
