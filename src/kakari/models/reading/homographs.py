"""The readings that a word could have, and what is known of each before its context is seen."""

from collections.abc import Container, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from kakari.models.grammar.lexemes import CAPACITY, Lexeme
from kakari.models.morphology.pronunciations import LISTED, Pronunciations, Usage
from kakari.models.morphology.unidic import homographs_of
from kakari.models.reading.names import is_named
from kakari.models.reading.words import Spoken, read_as
from kakari.text.kana import KANJI, as_spelt, sounds, stem, voiced

_TWO_SIGHTINGS = 2  # in binary digits, as `Usage` counts


class Option(NamedTuple):
    lexeme: Lexeme
    usage: Usage


class Homographs:
    def __init__(
        self, lexicon: Pronunciations, learned: Mapping[str, Sequence[str]], contested: Container[str] | None = None
    ) -> None:
        """`learned` has, by spelling, the readings that only training has seen.

        Given the `contested` spellings, which MeCab has been seen to misread, it is trusted on all others but single
        kanji and words that EDICT reads otherwise. That saves nine searches of the dictionary in ten.
        """
        self._lexicon, self._learned, self._contested = lexicon, learned, contested
        self._of_lexeme = lru_cache(maxsize=2**13)(self._options)
        self._if_contested = lru_cache(maxsize=CAPACITY)(self._options_if_contested)

    def of(self, word: Spoken) -> list[Lexeme]:
        """MeCab's own choice first, then UniDic's other readings, then EDICT's and the learned ones."""
        options = () if word.is_settled else self._of_lexeme(word.lexeme)
        return [option.lexeme for option in options] or [word.lexeme]

    def in_doubt(self, words: Sequence[Spoken]) -> list[tuple[int, tuple[Option, ...]]]:
        """The index and the options of each word that the model must choose a reading for."""
        return [
            (index, options)
            for index, (_, _, lexeme, is_settled) in enumerate(words)
            if (options := not is_settled and self._if_contested(lexeme)) and not is_named(words, index)
        ]

    def _options_if_contested(self, lexeme: Lexeme) -> tuple[Option, ...]:
        surface = lexeme.surface
        if not KANJI.search(surface):
            return ()
        if self._contested is None or surface in self._contested or len(surface) == 1:
            return self._of_lexeme(lexeme)
        usages = self._lexicon.usages(lexeme.lemma) if "固有名詞" not in lexeme.pos else {}
        if len(usages) > 1 and usages.get(stem(surface, lexeme.kana), Usage()).standing < max(usages.values()).standing:
            return self._of_lexeme(lexeme)
        return ()

    def _options(self, lexeme: Lexeme) -> tuple[Option, ...]:
        """The word with each of its readings, its own first; nothing if it has only one."""
        if not KANJI.search(lexeme.surface):
            return ()
        usages, own_stem = self._lexicon.usages(lexeme.lemma or lexeme.surface), stem(lexeme.surface, lexeme.kana)
        own = Option(lexeme, usages.get(own_stem, Usage()))
        learned = self._learned.get(lexeme.surface, ())
        found = {sounds(lexeme.pronunciation): own}
        for other in _in_unidic(lexeme):
            if (sound := sounds(other.pronunciation)) not in found:
                its_usages = usages if other.lemma == lexeme.lemma else self._lexicon.usages(other.lemma)
                option = Option(other, its_usages.get(stem(other.surface, other.kana), Usage()))
                if other.pronunciation in learned or _is_plausible(option, lexeme):
                    found[sound] = option
        for other_stem, usage in usages.items() if lexeme.conjugation_type != "カ行変格" else ():
            kana = other_stem + lexeme.kana.removeprefix(own_stem)
            if _is_attested(usage, max(own.usage.standing, LISTED)) and sounds(kana) not in found:
                found[sounds(kana)] = Option(read_as(lexeme, kana).revised(origin="listed"), usage)
        for reading in learned:
            if sounds(reading) not in found:
                other = lexeme.revised(pronunciation=reading, kana=as_spelt(reading), origin="learned")
                found[sounds(reading)] = Option(other, usages.get(stem(other.surface, other.kana), Usage()))
        return tuple(found.values()) if len(found) > 1 else ()


def _in_unidic(lexeme: Lexeme) -> list[Lexeme]:
    """The words spelt alike that could stand in its place, those of its own class first."""
    others = [
        other
        for other in homographs_of(lexeme.surface)
        if other.conjugation_form[:2] == lexeme.conjugation_form[:2]
        and ("固有名詞" not in other.pos or "固有名詞" in lexeme.pos)
    ]
    return sorted(others, key=lambda other: other.pos != lexeme.pos)


def _is_attested(usage: Usage, least_standing: int) -> bool:
    return usage.standing >= least_standing or max(usage.as_first, usage.as_later) >= _TWO_SIGHTINGS


def _is_plausible(option: Option, own: Lexeme) -> bool:
    """UniDic has readings that nobody uses. Only a name's, a Chinese one or a voiced one needs no other witness."""
    lexeme, usage = option
    if lexeme.kana == f"{own.kana}ノ" or ("固有名詞" in own.pos and len(own.surface) > 1 and lexeme.pos != own.pos):
        return False  # 備中ノ is for 備中守 alone, and a long name is no common noun
    if "固有名詞" in lexeme.pos or (len(lexeme.surface) == 1 and lexeme.origin != "和"):
        return True
    is_voiced = sounds(lexeme.pronunciation) == sounds(voiced(own.pronunciation))
    return is_voiced or usage.standing >= LISTED or max(usage.in_text - 1, usage.as_first, usage.as_later) > 0
