"""Run MeCab and turn its output into tokens."""

import csv
import re
import shlex
import tempfile
import threading
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from sys import intern
from typing import NamedTuple

import fugashi
import unidic_lite

from kakari.models.morphology.normalise import normalise
from kakari.models.morphology.user_dictionary import JOINER, USER, UserWord, compile_user_words, output_lines
from kakari.protocol import Token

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


class Tokenizer:
    def __init__(self, user_words: Sequence[UserWord] = ()) -> None:
        with tempfile.TemporaryDirectory() as folder:  # MeCab keeps the file mapped
            self._tagger = _Tagger(*(["-u", compile_user_words(user_words, Path(folder))] if user_words else []))
        self._user_lines = output_lines(user_words)
        spaced = {normalise(word.surface)[0] for word in user_words if len(word.surface.split()) > 1}
        self._spaced = re.compile("|".join(map(re.escape, sorted(spaced, key=len, reverse=True)))) if spaced else None

    def __call__(self, text: str) -> list[Token]:
        return self.analyse(text)[0]

    def entries(self, text: str) -> list[Located]:
        return self.analyse(text)[1]

    def analyse(self, text: str) -> tuple[list[Token], list[Located]]:
        """The words as tokens, and again with what a token leaves out."""
        copy, offsets = normalise(text)
        if self._spaced:
            copy = self._spaced.sub(lambda match: match[0].replace(" ", JOINER), copy)
        lines = self._tagger.lines(copy)
        if self._user_lines:
            lines = list(map(self._users_or, lines))
        tokens: list[Token] = []
        entries, position = [], 0
        for entry, (lemma, pos, conjugation_type, conjugation_form, kana) in map(_read_line, lines):
            while copy[position] == " ":
                position += 1
            start, end = position, (position := position + len(entry.surface))
            if offsets:
                start, end = offsets[start], offsets[end]
            entries.append((start, end, entry))
            tokens.append(
                {
                    "start": start,
                    "end": end,
                    "surface": (surface := text[start:end]),
                    "lemma": lemma or surface,
                    "pos": pos,
                    "conjugation_type": conjugation_type,
                    "conjugation_form": conjugation_form,
                    "kana": kana,
                }
            )
        return tokens, entries

    def _users_or(self, line: str) -> str:
        """The user's word wins over UniDic's of the same spelling, unless that is a particle or a counter."""
        surface, _, features = line.partition("\t")
        return line if features.startswith("助") or "助数詞" in features else self._user_lines.get(surface, line)


@cache
def shared_tokenizer() -> Tokenizer:
    """MeCab never frees a tagger, so a process makes one."""
    return Tokenizer()


def homographs_of(surface: str) -> list[Entry]:
    """Every word of UniDic's that is spelt so."""
    prefix = f"{surface}\t"
    found = [_read_line(line)[0] for line in _all_words().lines(surface) if line.startswith(prefix)]
    return [entry for entry in found if entry.pronunciation]


class _Tagger:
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
def _all_words() -> _Tagger:
    return _Tagger("--all-morphs")


@lru_cache(maxsize=1 << 14)
def _read_line(line: str) -> tuple[Entry, _TokenFields]:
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
