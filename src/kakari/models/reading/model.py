"""Choose each word's reading, and put a sentence's accent phrases together."""

import unicodedata
from collections.abc import Sequence
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from kakari.models.core.linear import LinearModel
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import ModelFormat, StoredModel
from kakari.models.morphology.pronunciations import Pronunciations
from kakari.models.reading.boundaries import bunsetsu_joints, joints_in
from kakari.models.reading.clues import Clues
from kakari.models.reading.devoicing import mark_devoiced
from kakari.models.reading.homographs import Homographs
from kakari.models.reading.phrasing import Phraser
from kakari.models.reading.words import Spoken, breath_groups
from kakari.protocol import AccentPhrase, Bunsetsu, Span

FORMAT = ModelFormat("reading", 3)
_PARTS = ("homographs", "boundaries", "nuclei")
_TRUST_IN_MECAB = 0.5  # for formats 1 and 2, which had no prior to keep them from rare readings


class Reading(NamedTuple):
    reading: str
    accent_phrases: list[AccentPhrase]
    unread: list[Span]


class Reader:
    """Turns a batch's spoken words and bunsetsu into readings with accents."""

    def __init__(self, stored: StoredModel, lexicon: Pronunciations, devoices: bool = False) -> None:
        self._homograph, boundaries, nuclei = (LinearModel.from_arrays(stored.arrays, f"{part}_") for part in _PARTS)
        self._phrase = Phraser(boundaries, nuclei)
        listed = stored.arrays.get("contested")  # format 1 has none
        contested = None if listed is None else frozenset(StringIndex(listed).strings())
        self._homographs = Homographs(lexicon, stored.config["learned_readings"], contested)
        self._trust = stored.config.get("trust_in_mecab", _TRUST_IN_MECAB)
        self._clues, self._devoices = Clues(lexicon), devoices

    def __call__(self, sentences: Sequence[list[Spoken]], bunsetsu: Sequence[Sequence[Bunsetsu]]) -> list[Reading]:
        self._choose_readings(sentences)
        groups = [breath_groups(words) for words in sentences]
        spoken: list[Spoken] = []
        joints: list[int] = []
        for own_groups, of_bunsetsu in zip(groups, map(bunsetsu_joints, bunsetsu), strict=True):
            for group, _ in own_groups:
                spoken += group
                joints += joints_in(group, of_bunsetsu)
        phrases = self._phrase(spoken, joints)
        readings = [
            _reading(words, [(next(phrases), mark) for _, mark in own_groups])
            for words, own_groups in zip(sentences, groups, strict=True)
        ]
        for reading in readings if self._devoices else ():
            mark_devoiced(reading.accent_phrases, is_question=reading.reading.endswith("？"))
        return readings

    def _choose_readings(self, sentences: Sequence[list[Spoken]]) -> None:
        """Give each homograph its best reading, in place."""
        doubts = [(words, *doubt) for words in sentences for doubt in self._homographs.in_doubt(words)]
        if not doubts:
            return
        keys, owners = self._clues(doubts)
        scores = iter(np.bincount(owners, self._homograph.weights_of(keys)).tolist())
        for words, index, options in doubts:
            own = list(islice(scores, len(options)))
            own[0] += self._trust
            best = own.index(max(own))
            if best > 0:
                words[index] = words[index]._replace(lexeme=options[best].lexeme)


def _reading(words: Sequence[Spoken], groups: Sequence[tuple[list[AccentPhrase], str]]) -> Reading:
    reading, phrases = "", []
    for group, mark in groups:
        group[-1]["pause"] = bool(mark)
        phrases += group
        reading += "".join([phrase["reading"] for phrase in group]) + mark
    for phrase, following in pairwise(phrases):  # a number's words all span the whole of it
        if following["start"] < phrase["end"]:
            following["start"] = phrase["end"] = min(phrase["start"] + 1, phrase["end"])
    silent = [word for word in words if not word.lexeme.pronunciation]
    return Reading(
        reading, phrases, [{"start": w.start, "end": w.end} for w in silent if _is_sayable(w.lexeme.surface)]
    )


def _is_sayable(surface: str) -> bool:
    """Whether it holds a letter, a digit, or a sign of money."""
    return any(category[0] in "LN" or category == "Sc" for category in map(unicodedata.category, surface))
