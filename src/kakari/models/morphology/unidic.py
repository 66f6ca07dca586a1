"""MeCab with UniDic: its lines of output, and the entries that they hold."""

import csv
import re
import shlex
import threading
from functools import cache, lru_cache
from pathlib import Path
from sys import intern
from typing import NamedTuple

import fugashi
import unidic_lite

from kakari.models.morphology.user_dictionary import JOINER, USER

_FULL_WIDTH_ASCII = re.compile(f"[！-～〓{JOINER}]")
_FIRST_QUOTED_FIELD = 21  # those before it never hold a comma


class Entry(NamedTuple):
    """A word as UniDic has it. A field that it lacks is empty."""

    surface: str  # as normalised
    pos: str
    conjugation_form: str
    lexeme: str  # the one spelling under which all its variants are filed
    lemma: str
    pronunciation: str
    origin: str  # 和, 漢, 外... or `USER`
    accent: str
    combination: str  # how its accent joins the word before
    modification: str  # how conjugation moves its accent


Located = tuple[int, int, Entry]  # with its start and end
_TokenFields = tuple[str | None, str, str | None, str | None, str | None]


def homographs_of(surface: str) -> list[Entry]:
    """Every word of UniDic's that is spelt so."""
    prefix = f"{surface}\t"
    found = [read_line(line)[0] for line in _all_words().lines(surface) if line.startswith(prefix)]
    return [entry for entry in found if entry.pronunciation]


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


@lru_cache(maxsize=1 << 14)
def read_line(line: str) -> tuple[Entry, _TokenFields]:
    """A token's lemma of None stands for the user's own spelling, which normalising widened."""
    surface, _, features = line.partition("\t")
    fields = features.replace("*", "").split(",", _FIRST_QUOTED_FIELD)
    if len(fields) <= _FIRST_QUOTED_FIELD:  # an unknown word has only six
        fields += [""] * _FIRST_QUOTED_FIELD
    pos, form, lemma = intern("-".join(filter(None, fields[:4]))), intern(fields[5]), fields[10] or surface
    origin = USER if fields[13] == USER else intern(fields[12])
    accents = _accent_fields(fields[_FIRST_QUOTED_FIELD])
    entry = Entry(surface, pos, form, fields[7].partition("-")[0], fields[10], fields[9], origin, *accents)
    is_widened = lemma == surface and _FULL_WIDTH_ASCII.search(surface)
    return entry, (None if is_widened else lemma, pos, intern(fields[4]) or None, form or None, fields[17] or None)


@cache
def _accent_fields(last_fields: str) -> list[str]:
    """UniDic has about a thousand such endings."""
    return next(csv.reader([last_fields]))[2:] if last_fields else ["", "", ""]
