"""From EDICT: the words that MeCab cuts up, and how usual each reading of a single word is."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from kakari.corpus.progress import progress
from kakari.models.grammar.lexemes import Lexeme
from kakari.models.morphology.normalise import normalise
from kakari.models.morphology.pronunciations import COMMON, LISTED, RARE, UNLISTED, Entry, Kind, Usage
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.morphology.unidic import homographs_of
from kakari.models.reading.parts import shared_out
from kakari.text.kana import KANJI, stem, to_katakana
from kakari.training.datasets.edict import Headword

_KANA = re.compile("[ァ-ヶー]+")
_CHINESE = re.compile("[^ァィゥェォャュョッンー][ャュョ]?[イウキクチツン]?")
_IRREGULAR = {"ik", "ok"}  # of a reading
_DATED = {"arch", "obs", "obsc"}  # of a sense
_LONGEST = 12  # characters
_MOST_DIGITS = 9

Standings = Mapping[str, Mapping[str, int]]  # by spelling and reading
Counts = Counter[tuple[str, str]]  # by lemma and stem


def standings_of(headwords: Iterable[Headword]) -> Standings:
    standings: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for word in headwords:
        kana = to_katakana(word.reading).replace("・", "")
        if KANJI.search(word.spelling) and len(word.spelling) <= _LONGEST and _KANA.fullmatch(kana):
            readings = standings[normalise(word.spelling)[0]]
            readings[kana] = max(_standing(word), readings.get(kana, UNLISTED))
    return standings


def _standing(word: Headword) -> int:
    """A greeting counts as rare, since 今日は is seldom one."""
    has_one_sense = "2" not in word.tags
    if (
        word.tags & _IRREGULAR
        or (has_one_sense and word.tags & _DATED)
        or ("int" in word.tags and "n" not in word.tags)
    ):
        return RARE
    return COMMON if "P" in word.tags else LISTED


def compounds(standings: Standings) -> Iterator[tuple[str, Entry]]:
    """The most usual readings of each word that MeCab may cut up. It has its reasons to cut two kanji it knows."""
    for spelling, readings in progress(standings.items(), "compounds"):
        best = max(readings.values())
        if best > RARE and (len(spelling) > 2 or len(_lexemes(spelling)) > 1):
            kind = Kind.COMMON_WORD if best == COMMON else Kind.WORD
            yield from ((spelling, Entry(kind, kana)) for kana, standing in readings.items() if standing == best)


def count_parts(entries: Iterable[tuple[str, Entry]]) -> tuple[Counts, Counts]:
    """How often each word is read each way as the first part of a compound, and as a later one."""
    first, later = Counts(), Counts()
    for spelling, entry in progress(entries, "parts"):
        lexemes = _lexemes(spelling)
        if len(lexemes) > 1 and not any(lexeme.pos.startswith("助") for lexeme in lexemes):
            is_right = "".join(lexeme.kana for lexeme in lexemes) == entry.kana
            parts = lexemes if is_right else [lexeme for _, lexeme in shared_out(lexemes, entry.kana)]
            first.update(_keys(parts[:1] if len(parts) > 1 else []))
            later.update(_keys(parts[1:]))
    return first, later


def count_bound_kanji(standings: Standings) -> Counts:
    """How two-kanji words read those kanji, such as 妊, for which UniDic has no Chinese reading."""
    counts = Counts()
    for spelling, readings in standings.items():
        for kana in readings if len(spelling) == 2 and all(map(KANJI.match, spelling)) else ():
            first, second = map(_chinese_readings, spelling)
            if not first:
                counts.update((spelling[0], kana.removesuffix(one)) for one in second if kana[1:].endswith(one))
            elif not second:
                counts.update((spelling[1], kana.removeprefix(one)) for one in first if kana[:-1].startswith(one))
    return Counts({(kanji, kana): count for (kanji, kana), count in counts.items() if _CHINESE.fullmatch(kana)})


@cache
def _chinese_readings(kanji: str) -> list[str]:
    return sorted({word.kana for word in homographs_of(kanji) if word.origin in ("漢", "記号")})


def count_in_text(sentences: Iterable[str]) -> Counts:
    """How often MeCab chooses each reading. Its costs were learned from a corpus that people labelled."""
    return Counts(key for sentence in progress(sentences, "counting") for key in _keys(_lexemes(sentence)))


def usages_of(standings: Standings, in_text: Counts, first: Counts, later: Counts) -> dict[str, dict[str, Usage]]:
    """For each of UniDic's words that may have more than one reading."""
    stems: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for lemma, reading in [*in_text, *first, *later]:
        stems[lemma][reading] = UNLISTED
    for spelling, readings in standings.items():
        for kana, standing in sorted(readings.items(), key=lambda item: item[1]):
            stems[spelling][stem(spelling, kana)] = standing
    usages = {}
    for lemma, readings in progress(stems.items(), "usages"):
        known = {stem(lemma, word.kana) for word in homographs_of(lemma)} if len(lemma) < 5 else set()
        conjugates = lemma[-1] < "一"  # so its forms may be another word's: 通っ
        if len(lemma) == 1 or (known and (conjugates or len(known | readings.keys()) > 1)):
            usages[lemma] = {
                reading: Usage(standing, *(_digits(counts[lemma, reading]) for counts in (in_text, first, later)))
                for reading, standing in readings.items()
                if reading
            }
    return usages


def _lexemes(text: str) -> list[Lexeme]:
    return [lexeme for _, _, lexeme in shared_tokenizer().entries(text)]


def _keys(lexemes: Iterable[Lexeme]) -> list[tuple[str, str]]:
    return [
        (word.lemma or word.surface, stem(word.surface, word.kana))
        for word in lexemes
        if word.kana and KANJI.search(word.surface)
    ]


def _digits(count: int) -> int:
    return min(count.bit_length(), _MOST_DIGITS)
