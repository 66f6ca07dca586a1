"""Run MeCab and turn its output into tokens."""

import csv
import re
import shlex
import tempfile
import threading
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache
from pathlib import Path
from sys import intern
from typing import NamedTuple

import fugashi
import unidic_lite

from kakari.models.morphology.normalise import normalise
from kakari.models.morphology.user_dictionary import JOINER, USER, UserWord, compile_user_words, output_lines
from kakari.protocol import Token

_FULL_WIDTH_ASCII = re.compile(f"[！-～〓{JOINER}]")
_UNIDIC_FIELDS = 26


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


class Tokenizer:
    def __init__(self, user_words: Sequence[UserWord] = ()) -> None:
        with tempfile.TemporaryDirectory() as folder:  # MeCab keeps the file mapped
            self._tagger = _make_tagger(*(["-u", compile_user_words(user_words, Path(folder))] if user_words else []))
        self._user_lines = output_lines(user_words)
        spaced = {normalise(word.surface)[0] for word in user_words if len(word.surface.split()) > 1}
        self._spaced = re.compile("|".join(map(re.escape, sorted(spaced, key=len, reverse=True)))) if spaced else None
        self._lock = threading.Lock()  # a tagger has one output buffer
        self.homographs = lru_cache(maxsize=1 << 13)(self._homographs)

    def __call__(self, text: str) -> list[Token]:
        tokens: list[Token] = []
        for start, end, line in self._locate(text):
            lemma, pos, conjugation_type, conjugation_form, kana = _token_fields(line)
            surface = text[start:end]
            tokens.append(
                {
                    "start": start,
                    "end": end,
                    "surface": surface,
                    "lemma": lemma or surface,
                    "pos": pos,
                    "conjugation_type": conjugation_type,
                    "conjugation_form": conjugation_form,
                    "kana": kana,
                }
            )
        return tokens

    def entries(self, text: str) -> list[tuple[int, int, Entry]]:
        """The same words, each with its start and end, and with what a token leaves out."""
        return [(start, end, _entry(line)) for start, end, line in self._locate(text)]

    def _homographs(self, surface: str) -> list[Entry]:
        """Every word of UniDic's that is spelt so."""
        with self._lock:
            lines = self._all_words.parse(surface).split("\n")
        return [entry for line in lines if line.startswith(f"{surface}\t") and (entry := _entry(line)).pronunciation]

    @cached_property
    def _all_words(self) -> fugashi.GenericTagger:
        return _make_tagger("--all-morphs")

    def _locate(self, text: str) -> Iterator[tuple[int, int, str]]:
        copy, offsets = normalise(text)
        if self._spaced:
            copy = self._spaced.sub(lambda match: match[0].replace(" ", JOINER), copy)
        with self._lock:
            output: str = self._tagger.parse(copy)
        end = 0
        for line in output.split("\n"):
            if (length := line.find("\t")) > 0:
                # The user's word wins over UniDic's of the same spelling, unless that is a particle or a counter.
                if self._user_lines and not line.startswith("助", length + 1) and "助数詞" not in line:
                    line = self._user_lines.get(line[:length], line)
                start = end
                while copy[start] == " ":
                    start += 1
                end = start + length
                yield (offsets[start], offsets[end], line) if offsets else (start, end, line)


@cache
def shared_tokenizer() -> Tokenizer:
    """MeCab never frees a tagger, so a process makes one."""
    return Tokenizer()


def _make_tagger(*options: object) -> fugashi.GenericTagger:
    folder = Path(unidic_lite.DICDIR)
    line = r"%m\t%H\n"  # printing whole entries is several times cheaper than reading fugashi's nodes
    arguments = ["-r", folder / "mecabrc", "-d", folder, "-O", "", "-F", line, "-U", line, "-E", "", *options]
    return fugashi.GenericTagger(shlex.join(map(str, arguments)))


@lru_cache(maxsize=1 << 15)
def _token_fields(line: str) -> tuple[str | None, str, str | None, str | None, str | None]:
    """A lemma of None stands for the user's own spelling, which normalising widened."""
    surface, pos, fields = _split(line)
    lemma = fields[10] or surface
    is_widened = lemma == surface and _FULL_WIDTH_ASCII.search(surface)
    return None if is_widened else lemma, pos, intern(fields[4]) or None, intern(fields[5]) or None, fields[17] or None


@lru_cache(maxsize=1 << 14)
def _entry(line: str) -> Entry:
    surface, pos, fields = _split(line)
    origin = USER if fields[13] == USER else fields[12]
    return Entry(surface, pos, fields[5], fields[7].partition("-")[0], fields[10], fields[9], origin, *fields[23:26])


def _split(line: str) -> tuple[str, str, list[str]]:
    surface, _, features = line.partition("\t")
    fields = ["" if field == "*" else field for field in next(csv.reader([features]))]
    fields += [""] * (_UNIDIC_FIELDS - len(fields))  # an unknown word has only six
    return surface, intern("-".join(filter(None, fields[:4]))), fields
