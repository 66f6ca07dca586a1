"""Cut a text into tokens, at the user's own offsets."""

import re
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from kakari.models.morphology.normalise import normalise
from kakari.models.morphology.unidic import Located, Tagger, read_line
from kakari.models.morphology.user_dictionary import JOINER, UserWord, compile_user_words, output_lines
from kakari.protocol import Token


class Tokenizer:
    def __init__(self, user_words: Sequence[UserWord] = ()) -> None:
        with tempfile.TemporaryDirectory() as folder:  # MeCab keeps the file mapped
            self._tagger = Tagger(*(["-u", compile_user_words(user_words, Path(folder))] if user_words else []))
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
        for entry, (lemma, pos, conjugation_type, conjugation_form, kana) in map(read_line, lines):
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


def kana_of(text: str) -> str:
    """In the dictionary's readings: に関して is ニカンシテ."""
    return "".join(token["kana"] or token["surface"] for token in shared_tokenizer()(text))
