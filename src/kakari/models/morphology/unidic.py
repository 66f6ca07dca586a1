"""MeCab with UniDic: its lines of output, and the lexemes that they hold."""

import csv
import re
import shlex
import threading
from functools import cache, lru_cache
from pathlib import Path
from sys import intern

import fugashi
import unidic_lite

from kakari.models.grammar.lexemes import CAPACITY, Lexeme, lexeme_for
from kakari.models.morphology.user_words import JOINER, USER

_FULL_WIDTH_ASCII = re.compile(f"[！-～〓{JOINER}]")

# Where UniDic keeps each thing in a line's features.
_POS = slice(0, 4)
_CONJUGATION_TYPE, _CONJUGATION_FORM, _HEADWORD, _PRONUNCIATION, _LEMMA = 4, 5, 7, 9, 10
_ORIGIN, _USER_MARK, _KANA = 12, 13, 17
_FIRST_QUOTED_FIELD = 21  # those before it never hold a comma

Located = tuple[int, int, Lexeme]  # start, end, and the word as the dictionary spells it


def homographs_of(surface: str) -> list[Lexeme]:
    """Every word of UniDic's that is spelt so."""
    prefix = f"{surface}\t"
    found = [read_line(line) for line in _all_words().lines(surface) if line.startswith(prefix)]
    return [word for word in found if word.pronunciation]


class Tagger:
    def __init__(self, *options: object) -> None:
        folder = Path(unidic_lite.DICDIR)
        line = r"%m\t%H\n"  # printing whole entries is several times cheaper than reading fugashi's nodes
        arguments = ["-r", folder / "mecabrc", "-d", folder, "-O", "", "-F", line, "-U", line, "-E", "", *options]
        self._tagger = fugashi.GenericTagger(shlex.join(map(str, arguments)))
        self._lock = threading.Lock()  # a tagger has one output buffer

    def lines(self, text: str) -> list[str]:
        with self._lock:
            output: str = self._tagger.parse(text)
        return output.split("\n") if output else []


@cache
def _all_words() -> Tagger:
    return Tagger("--all-morphs")


@lru_cache(maxsize=CAPACITY)
def read_line(line: str) -> Lexeme:
    """The word on a line of MeCab's output. Its surface is normalised, and an unknown word has no lemma."""
    surface, _, features = line.partition("\t")
    fields = features.replace("*", "").split(",", _FIRST_QUOTED_FIELD)
    if len(fields) <= _FIRST_QUOTED_FIELD:  # an unknown word has only six
        fields += [""] * _FIRST_QUOTED_FIELD
    return lexeme_for(
        surface,
        fields[_LEMMA],
        intern("-".join(filter(None, fields[_POS]))),
        intern(fields[_CONJUGATION_TYPE]),
        intern(fields[_CONJUGATION_FORM]),
        fields[_KANA],
        fields[_HEADWORD].partition("-")[0],
        fields[_PRONUNCIATION],
        USER if fields[_USER_MARK] == USER else intern(fields[_ORIGIN]),
        *_accent_fields(fields[_FIRST_QUOTED_FIELD]),
    )


@lru_cache(maxsize=2**13)
def as_written(word: Lexeme, surface: str) -> Lexeme:
    """A dictionary's word in the text's own spelling. A lemma that normalising widened takes that spelling too."""
    lemma = word.lemma or word.surface
    is_widened = lemma == word.surface and _FULL_WIDTH_ASCII.search(lemma)
    return word.revised(surface=surface, lemma=surface if is_widened else lemma)


@cache
def _accent_fields(last_fields: str) -> list[str]:
    """The accent, its combination and its modification, from the end of a line. UniDic has about a thousand."""
    return next(csv.reader([last_fields]))[2:] if last_fields else ["", "", ""]
