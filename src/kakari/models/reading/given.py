"""Readings that the text gives: ruby, kana in brackets after a word, and the marks that repeat a kana."""

import re
import unicodedata
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

from kakari.models.morphology.pronunciations import WORDS, Pronunciations
from kakari.models.morphology.unidic import homographs_of
from kakari.models.reading.latin import read_latin
from kakari.models.reading.parts import sound_changes
from kakari.text.kana import KANJI, pronounceable, sounds, stem, to_hiragana, to_katakana, voiced
from kakari.text.ruby import KANJI_RUN, RUBY, word_span

MAY_GIVE_READINGS = re.compile("[《ゝゞヽヾ]|[(（][ぁ-ヶ]").search
_IN_BRACKETS = re.compile("[(（](?P<reading>[ぁ-ゖァ-ヶ][ぁ-ゖァ-ヶー・ 　]{0,40})(?:(?P<closed>[)）])|[、，,/／])")
_WORD_BEFORE = re.compile(rf"(?:{KANJI_RUN}|[ぁ-ゖァ-ヶー・ 　])+\Z")
_LATIN_BEFORE = re.compile(r"[A-Za-zＡ-Ｚａ-ｚ]+(?: [A-Za-z]+)*\Z")
_OKURIGANA = re.compile("[ぁ-ゖ]{1,3}")
_REPEATED = re.compile("([ぁ-ゖァ-ヶ])([ゝゞヽヾ])")
_LONGEST_WORD = 16
_ALIKE = 0.6


class Given(NamedTuple):
    start: int
    end: int
    kana: str


class Plain(NamedTuple):
    """A text without the readings that it gives, since they would cut 走《はし》る in two for MeCab."""

    text: str
    positions: list[int]  # of each of its characters in the original
    given: list[Given]  # at their places in `text`


def without_readings(text: str, lexicon: Pronunciations) -> Plain:
    text = _REPEATED.sub(_repeat, text)
    is_kept, found = [True] * len(text), []
    for (start, end), (first, stop), kana in [*_ruby(text, lexicon), *_bracketed(text, lexicon)]:
        if all(is_kept[min(start, first) : stop]):
            is_kept[first:stop] = [start <= position < end for position in range(first, stop)]
            found.append((start, end, kana))
    positions = [position for position, stays in enumerate(is_kept) if stays]
    place = {position: index for index, position in enumerate(positions)}
    given = [Given(place[start], place[end - 1] + 1, kana) for start, end, kana in sorted(found) if kana]
    return Plain("".join(text[position] for position in positions), positions, given)


_Notation = tuple[tuple[int, int], tuple[int, int], str]  # the word; what to drop, but for that word; its reading


def _ruby(text: str, lexicon: Pronunciations) -> Iterator[_Notation]:
    for ruby in RUBY.finditer(text):
        start, end = word_span(ruby)
        kana = _as_katakana(ruby["reading"])
        if ruby["word"] and (known := _start_of_word(text, start, end, ruby.end(), kana, lexicon)) is not None:
            start = known  # 毎朝珈琲《コーヒー》
        yield (start, end), (ruby.start() if ruby["marked"] else start, ruby.end()), kana


def _bracketed(text: str, lexicon: Pronunciations) -> Iterator[_Notation]:
    """紫陽花（あじさい）, but not 果物（りんご）. A bracket that goes on, as with a date of birth, stays open."""
    for bracket in _IN_BRACKETS.finditer(text):
        end, kana = bracket.start(), _as_katakana(bracket["reading"])
        start = None
        if latin := _LATIN_BEFORE.search(text, max(end - 2 * _LONGEST_WORD, 0), end):
            if SequenceMatcher(None, sounds(read_latin(latin[0], lexicon)), sounds(kana)).ratio() >= _ALIKE:
                start = latin.start()
        elif word := _WORD_BEFORE.search(text, max(end - _LONGEST_WORD, 0), end):
            start = _start_of_word(text, word.start(), end, bracket.end(), kana, lexicon)
            start = _start_of_name(text, word.start(), end, kana, lexicon) if start is None else start
        if start is not None:
            yield (start, end), (end if bracket["closed"] else end + 1, bracket.end()), kana


def _start_of_word(text: str, first: int, end: int, after: int, kana: str, lexicon: Pronunciations) -> int | None:
    """Where the longest word starts that ends at `end` and can be read so. It may go on at `after`: 綴（つづ）る."""
    okurigana = _OKURIGANA.match(text, after)
    unread = {end: {sounds(kana)}}  # by position, what may be left of the reading for the characters before it
    first = max(first, end - _LONGEST_WORD)
    for stop in range(end, first, -1):
        for start in range(first, stop) if unread.get(stop) else ():
            readings = _readings(text[start:stop], okurigana[0] if okurigana and stop == end else "", lexicon)
            left = {rest.removesuffix(one) for rest in unread[stop] for one in readings if rest.endswith(one)}
            unread.setdefault(start, set()).update(left)
    starts = [start for start, rests in unread.items() if "" in rests and KANJI.search(text, start, end)]
    return min((start for start in starts if text[start] not in "・ 　"), default=None)


def _start_of_name(text: str, first: int, end: int, kana: str, lexicon: Pronunciations) -> int | None:
    """A name may be read in ways that no dictionary has. It is enough that it begins or ends as the kana do."""
    run = re.search(rf"{KANJI_RUN}{{2,}}\Z", text[first:end])
    if not run or not len(run[0]) <= len(kana) <= 4 * len(run[0]) or _is_common_noun(run[0][-2:], lexicon):
        return None
    opens = any(len(one) > 1 and sounds(kana).startswith(one) for one in _readings(run[0][0], "", lexicon))
    closes = any(len(one) > 1 and sounds(kana).endswith(one) for one in _readings(run[0][-1], "", lexicon))
    return first + run.start() if opens or (closes and len(run[0]) <= 3) else None


def _is_common_noun(spelling: str, lexicon: Pronunciations) -> bool:
    is_listed = any(entry.kind in WORDS for entry in lexicon.entries(spelling))
    return is_listed or any("普通名詞" in word.pos for word in homographs_of(spelling))


@lru_cache(maxsize=2**12)
def _readings(spelling: str, okurigana: str, lexicon: Pronunciations) -> frozenset[str]:
    """As `sounds`: every way that these characters may be read inside a word."""
    if not KANJI.search(spelling):
        return frozenset([sounds(spelling), *["ガ", "カ"] * (spelling in "ヶケ")] if len(spelling) == 1 else [])
    found = {entry.kana for entry in lexicon.entries(spelling)} | lexicon.usages(spelling).keys()
    for word in (spelling + okurigana[:length] for length in range(len(okurigana) + 1)):
        found |= {stem(word, one.kana) if word != spelling else one.kana for one in homographs_of(word)}
    found |= {changed for kana in found for changed in sound_changes(kana)}
    found |= {f"{kana}ノ" for kana in found}  # 源頼朝
    return frozenset(filter(None, map(sounds, found)))


def _as_katakana(reading: str) -> str:
    """Empty unless it is all kana: ruby may also be a gloss, or dots for emphasis."""
    kana = to_katakana(re.sub(r"[・\s]", "", _REPEATED.sub(_repeat, unicodedata.normalize("NFKC", reading))))
    return kana if len(pronounceable(kana)) == len(kana) else ""


def _repeat(match: re.Match[str]) -> str:
    """こゝろ is こころ, and いすゞ is いすず."""
    kana, mark = match.groups()
    plain = to_katakana(unicodedata.normalize("NFD", kana)[0])
    again = voiced(plain) if mark in "ゞヾ" else plain
    return kana + (again if kana == to_katakana(kana) else to_hiragana(again))
