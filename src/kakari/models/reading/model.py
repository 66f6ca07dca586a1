"""Choose each word's reading, group the words into accent phrases, and place their nuclei."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from kakari.models.arrays import Array, StringIndex, best_of_each
from kakari.models.hashing import HashedWeights, feature_keys
from kakari.models.morphology.tokenizer import Entry
from kakari.models.morphology.user_dictionary import USER
from kakari.models.reading.boundaries import PAUSE, boundary_features, bunsetsu_joints, joints_in
from kakari.models.reading.homographs import Homographs, homograph_features
from kakari.models.reading.nuclei import Options, nucleus_options
from kakari.models.reading.speech import Speech
from kakari.models.reading.words import Spoken, breath_groups
from kakari.models.store import ModelFormat, StoredModel
from kakari.protocol import AccentPhrase, Bunsetsu, Span

FORMAT = ModelFormat("reading", 2)
PARTS = ("homographs", "boundaries", "nuclei")
_CANNOT_BEGIN = frozenset("ーァィゥェォャュョヮ")
_TRUST_IN_MECAB = 0.5  # overruling it wrongly is the commoner mistake on text unlike the training data
_LONGEST_PHRASE = 12  # words


class Reading(NamedTuple):
    reading: str
    accent_phrases: list[AccentPhrase]
    unread: list[Span]


class Reader:
    def __init__(self, stored: StoredModel) -> None:
        self._homograph, self._boundary, self._nucleus = (_weights(stored.arrays, f"{part}_") for part in PARTS)
        listed = stored.arrays.get("contested")  # format 1 has none
        contested = None if listed is None else frozenset(StringIndex(listed).strings())
        self._homographs = Homographs(stored.config["learned_readings"], contested)

    def __call__(self, sentences: Sequence[list[Spoken]], bunsetsu: Sequence[Sequence[Bunsetsu]]) -> list[Reading]:
        self._choose_readings(sentences)
        groups = [breath_groups(words) for words in sentences]
        spoken: list[Spoken] = []
        joints: list[int] = []
        for own_groups, of_bunsetsu in zip(groups, map(bunsetsu_joints, bunsetsu), strict=True):
            for group, _ in own_groups:
                spoken += group
                joints += joints_in(group, of_bunsetsu)
        phrases = self._accent_phrases(spoken, joints)
        return [
            _reading(words, [(next(phrases), mark) for _, mark in own_groups])
            for words, own_groups in zip(sentences, groups, strict=True)
        ]

    def _choose_readings(self, sentences: Sequence[list[Spoken]]) -> None:
        doubts = [(words, *doubt) for words in sentences for doubt in self._homographs.in_doubt(words)]
        if not doubts:
            return
        keys, owners = homograph_features(doubts)
        scores = iter(np.bincount(owners, self._homograph.of(keys)).tolist())
        for words, index, options in doubts:
            own = list(islice(scores, len(options)))
            own[0] += _TRUST_IN_MECAB
            if best := own.index(max(own)):
                words[index] = words[index]._replace(entry=options[best])

    def _accent_phrases(self, words: Sequence[Spoken], joints: list[int]) -> Iterator[list[AccentPhrase]]:
        """Those of each breath group in turn."""
        entries = [word.entry for word in words]
        speech = Speech(entries)
        users = [index for index, entry in enumerate(entries) if entry.origin == USER and _has_own_accent(entry)]
        edges = self._edges(speech, np.array(joints), users)
        options = nucleus_options(speech, np.array(edges))
        scores = self._nucleus.of(options.features).sum(axis=0)
        settled = _keep_users_accents(users, entries, speech, edges, options, scores)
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

    def _edges(self, speech: Speech, joints: Array, users: list[int]) -> list[int]:
        """The word that each phrase starts with, and then the number of words."""
        inner, features = boundary_features(speech, joints)
        begins = np.ones(len(joints), bool)
        begins[inner] = self._boundary.of(features).sum(axis=0) > 0
        begins[users] = True
        edges = [0]
        for index, (does_begin, joint) in enumerate(zip(begins.tolist(), joints.tolist(), strict=True)):
            is_due = does_begin or index - edges[-1] >= _LONGEST_PHRASE
            if is_due and index and (joint == PAUSE or speech.readings[index][0] not in _CANNOT_BEGIN):
                edges.append(index)
        return [*edges, len(joints)]


def _weights(arrays: Mapping[str, Array], prefix: str) -> HashedWeights:
    if f"{prefix}features" in arrays:  # format 1 kept the features' names
        names = StringIndex(arrays[f"{prefix}features"]).strings()
        arrays = HashedWeights.pack(feature_keys(names), arrays[f"{prefix}weights"], prefix)
    return HashedWeights(arrays, prefix)


def _has_own_accent(entry: Entry) -> bool:
    return bool(entry.accent) and not entry.pos.startswith("接尾辞")


def _keep_users_accents(
    users: Sequence[int], entries: Sequence[Entry], speech: Speech, edges: list[int], options: Options, scores: Array
) -> dict[int, int]:
    """The nuclei that the user's words settle, by phrase. Within a flat word of theirs, every fall is ruled out."""
    settled, phrase_at = {}, {edge: phrase for phrase, edge in enumerate(edges)} if users else {}
    for word in phrase_at.keys() & users:
        if word + 1 in phrase_at or entries[word + 1].pos.startswith(("助", "接尾辞")):
            if accent := int(speech.accents[word]):
                settled[phrase_at[word]] = accent
            is_inside = (options.nuclei > 0) & (options.nuclei <= speech.lengths[word])
            scores[(options.phrases == phrase_at[word]) & is_inside] = -np.inf
    return settled


def _reading(words: Sequence[Spoken], groups: Sequence[tuple[list[AccentPhrase], str]]) -> Reading:
    reading, phrases = "", []
    for group, mark in groups:
        group[-1]["pause"] = bool(mark)
        phrases += group
        reading += "".join([phrase["reading"] for phrase in group]) + mark
    for phrase, following in pairwise(phrases):  # a number's words all span the whole of it
        if following["start"] < phrase["end"]:
            following["start"] = phrase["end"] = min(phrase["start"] + 1, phrase["end"])
    silent = [word for word in words if not word.entry.pronunciation]
    return Reading(reading, phrases, [{"start": w.start, "end": w.end} for w in silent if _is_sayable(w.entry.surface)])


def _is_sayable(surface: str) -> bool:
    """Whether it holds a letter, a digit, or a sign of money."""
    return any(category[0] in "LN" or category == "Sc" for category in map(unicodedata.category, surface))
