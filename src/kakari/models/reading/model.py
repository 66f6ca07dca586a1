"""Choose each word's reading, group the words into accent phrases, and place their nuclei."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from kakari.models.arrays import NamedWeights
from kakari.models.morphology.tokenizer import Entry, Tokenizer
from kakari.models.morphology.user_dictionary import USER
from kakari.models.reading.accent_features import boundary_features, joints_of, nucleus_options
from kakari.models.reading.accent_rules import own_accent
from kakari.models.reading.homographs import alternatives, homograph_features
from kakari.models.reading.lexical import spoken_words
from kakari.models.reading.words import Spoken
from kakari.models.store import ModelFormat, StoredModel
from kakari.protocol import AccentPhrase, Bunsetsu, Span

FORMAT = ModelFormat("reading", 1)
PARTS = ("homographs", "boundaries", "nuclei")
_PAUSES = {"、": "、", "，": "、", "。": "。", "．": "。", "？": "？", "！": "！"} | dict.fromkeys("…‥：；―（）", "、")
_CANNOT_BEGIN = tuple("ーァィゥェォャュョヮ")
_TRUST_IN_MECAB = 0.5  # overruling it wrongly is the commoner mistake on text unlike the training data
_LONGEST_PHRASE = 12  # words


class Reading(NamedTuple):
    reading: str
    accent_phrases: list[AccentPhrase]
    unread: list[Span]


class Reader:
    def __init__(self, stored: StoredModel) -> None:
        self._homograph, self._boundary, self._accent = (
            NamedWeights(stored.arrays, f"{name}_").total for name in PARTS
        )
        self._learned: dict[str, list[str]] = stored.config["learned_readings"]
        self._nucleus = lru_cache(maxsize=1 << 13)(self._choose_nucleus)

    def __call__(self, text: str, bunsetsu: Sequence[Bunsetsu], tokenizer: Tokenizer) -> Reading:
        words = spoken_words(text, tokenizer)
        words = [self._choose_reading(words, index, tokenizer) for index in range(len(words))]
        phrases: list[AccentPhrase] = []
        reading, joints = "", joints_of(bunsetsu)
        for group, mark in breath_groups(words):
            found = [self._accent_phrase(phrase) for phrase in self._phrases(group, joints)]
            found[-1]["pause"] = bool(mark)
            phrases += found
            reading += "".join(phrase["reading"] for phrase in found) + mark
        for phrase, following in pairwise(phrases):  # a number's words all span the whole of it
            if following["start"] < phrase["end"]:
                following["start"] = phrase["end"] = min(phrase["start"] + 1, phrase["end"])
        return Reading(reading, phrases, [{"start": w.start, "end": w.end} for w in words if _is_unread(w)])

    def _choose_reading(self, words: Sequence[Spoken], index: int, tokenizer: Tokenizer) -> Spoken:
        word = words[index]
        options = alternatives(word, tokenizer, self._learned.get(word.entry.surface, ()))
        if len(options) == 1:
            return word
        scores = list(map(self._homograph, homograph_features(words, index, options)))
        scores[0] += _TRUST_IN_MECAB
        return word._replace(entry=options[scores.index(max(scores))])

    def _phrases(self, words: Sequence[Spoken], joints: Mapping[int, str]) -> list[list[Spoken]]:
        phrases = [[words[0]]]
        for word, features in zip(words[1:], boundary_features(words, joints), strict=True):
            begins = (
                self._boundary(features) > 0 or len(phrases[-1]) >= _LONGEST_PHRASE or _has_users_accent(word.entry)
            )
            if begins and not word.reading.startswith(_CANNOT_BEGIN):
                phrases.append([])
            phrases[-1].append(word)
        return phrases

    def _accent_phrase(self, words: Sequence[Spoken]) -> AccentPhrase:
        entries = tuple(word.entry for word in words)
        reading, nucleus = "".join(word.reading for word in words), self._nucleus(entries)
        return {"start": words[0].start, "end": words[-1].end, "reading": reading, "nucleus": nucleus, "pause": False}

    def _choose_nucleus(self, entries: tuple[Entry, ...]) -> int:
        options = nucleus_options(entries)
        if _has_users_accent(entries[0]) and (len(entries) == 1 or entries[1].pos.startswith(("助", "接尾辞"))):
            length, accent = own_accent(entries[0])
            if accent:
                return accent
            options = {nucleus: names for nucleus, names in options.items() if not 0 < nucleus <= length}
        return max(options, key=lambda nucleus: self._accent(options[nucleus]))


def breath_groups(words: Sequence[Spoken]) -> Iterator[tuple[list[Spoken], str]]:
    """The runs of spoken words between pauses, each with the mark that ends it."""
    group: list[Spoken] = []
    mark = ""
    for word in words:
        if not word.reading:
            mark = _PAUSES.get(word.entry.surface, mark) if mark in ("", "、") else mark
        elif group or word.reading.strip("ー"):
            if mark and group and not word.reading.startswith("ー"):
                yield group, mark
                group = []
            group.append(word)
            mark = ""
    if group:
        yield group, mark


def _has_users_accent(entry: Entry) -> bool:
    return entry.origin == USER and bool(entry.accent) and not entry.pos.startswith("接尾辞")


def _is_unread(word: Spoken) -> bool:
    """A silent letter, digit, or sign of money."""
    categories = map(unicodedata.category, word.entry.surface) if not word.reading else ()
    return any(category[0] in "LN" or category == "Sc" for category in categories)
