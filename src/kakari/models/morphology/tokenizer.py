"""Run MeCab and turn its output into tokens."""

import csv
import re
import shlex
import threading
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from sys import intern

import fugashi
import unidic_lite

from kakari.models.morphology.normalise import normalise
from kakari.protocol import Token

_FULL_WIDTH_ASCII = re.compile("[！-～〓]")
_UNIDIC_FIELDS = 26
_Entry = tuple[str, str | None, str, str | None, str | None, str | None]


class Tokenizer:
    def __init__(self) -> None:
        folder = Path(unidic_lite.DICDIR)
        # Printing whole entries is several times cheaper than reading fugashi's nodes.
        line = r"%m\t%H\n"
        arguments = ["-r", folder / "mecabrc", "-d", folder, "-O", "", "-F", line, "-U", line, "-E", ""]
        self._tagger = fugashi.GenericTagger(shlex.join(map(str, arguments)))
        self._lock = threading.Lock()  # a tagger has one output buffer

    def __call__(self, text: str) -> list[Token]:
        copy, offsets = normalise(text)
        tokens: list[Token] = []
        position = 0
        for line in self._parse(copy):
            analysed, lemma, pos, conjugation_type, conjugation_form, kana = _read_entry(line)
            start = copy.index(analysed, position)
            end = position = start + len(analysed)
            if offsets:
                start, end = offsets[start], offsets[end]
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

    def lexemes(self, text: str) -> Iterator[tuple[str, str]]:
        """Each common word's lemma, with the one spelling under which UniDic files all its variants."""
        for line in self._parse(normalise(text)[0]):
            fields = _fields(line)
            if fields[7] and fields[10] and fields[1] != "固有名詞":
                yield fields[10], fields[7].partition("-")[0]

    def _parse(self, copy: str) -> list[str]:
        with self._lock:
            output: str = self._tagger.parse(copy)
        return [line for line in output.split("\n") if "\t" in line]


@cache
def shared_tokenizer() -> Tokenizer:
    """MeCab never frees a tagger, so a process makes one."""
    return Tokenizer()


@lru_cache(maxsize=1 << 15)
def _read_entry(line: str) -> _Entry:
    """A lemma of None stands for the user's own spelling, which normalising widened."""
    analysed, fields = line.partition("\t")[0], _fields(line)
    pos = intern("-".join(filter(None, fields[:4])))
    conjugation_type, conjugation_form = (field and intern(field) for field in fields[4:6])
    lemma = fields[10] or analysed
    own_spelling = lemma == analysed and _FULL_WIDTH_ASCII.search(analysed)
    return analysed, None if own_spelling else lemma, pos, conjugation_type, conjugation_form, fields[17]


def _fields(line: str) -> list[str | None]:
    fields = [None if field in ("*", "") else field for field in next(csv.reader([line.partition("\t")[2]]))]
    return fields + [None] * (_UNIDIC_FIELDS - len(fields))  # an unknown word has only six
