"""Cut a text into tokens, at the user's own offsets."""

import re
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from kakari.models.grammar.lexemes import Words
from kakari.models.morphology.normalise import normalise
from kakari.models.morphology.unidic import Located, Tagger, as_written, read_line
from kakari.models.morphology.user_dictionary import JOINER, UserWord, compile_user_words, output_lines
from kakari.protocol import Token


class Tokenizer:
    """MeCab with UniDic and the user's words."""

    def __init__(self, user_words: Sequence[UserWord] = ()) -> None:
        with tempfile.TemporaryDirectory() as folder:  # MeCab keeps the file mapped
            self._tagger = Tagger(*(["-u", compile_user_words(user_words, Path(folder))] if user_words else []))
        self._user_lines = output_lines(user_words)
        spaced = {normalise(word.surface)[0] for word in user_words if len(word.surface.split()) > 1}
        self._spaced = re.compile("|".join(map(re.escape, sorted(spaced, key=len, reverse=True)))) if spaced else None

    def __call__(self, text: str) -> list[Token]:
        return list(self.analyse(text)[0])

    def entries(self, text: str) -> list[Located]:
        return self.analyse(text)[1]

    def analyse(self, text: str) -> tuple[Words, list[Located]]:
        """The words as the text writes them, and again as the dictionary does."""
        copy, offsets = normalise(text)
        if self._spaced:
            copy = self._spaced.sub(lambda match: match[0].replace(" ", JOINER), copy)
        lines = self._tagger.lines(copy)
        if self._user_lines:
            lines = list(map(self._users_or, lines))
        tokens: list[Token] = []
        lexemes, entries = [], []
        position = 0
        for word in map(read_line, lines):
            while copy[position] == " ":
                position += 1
            start = position
            end = position = start + len(word.surface)
            if offsets:
                start, end = offsets[start], offsets[end]
            entries.append((start, end, word))
            surface = text[start:end]
            if surface != word.surface or not word.lemma:
                word = as_written(word, surface)
            lexemes.append(word)
            tokens.append(
                {
                    "start": start,
                    "end": end,
                    "surface": word.surface,
                    "lemma": word.lemma,
                    "pos": word.pos,
                    "conjugation_type": word.conjugation_type or None,
                    "conjugation_form": word.conjugation_form or None,
                    "kana": word.kana or None,
                }
            )
        return Words(tokens, lexemes), entries

    def _users_or(self, line: str) -> str:
        """The user's word wins over UniDic's of the same spelling, unless that is a particle or a counter."""
        surface, _, features = line.partition("\t")
        return line if features.startswith("助") or "助数詞" in features else self._user_lines.get(surface, line)


@cache
def shared_tokenizer() -> Tokenizer:
    """The one without user words. MeCab never frees a tagger, so a process makes only one."""
    return Tokenizer()


def kana_of(text: str) -> str:
    """A text in the dictionary's readings: に関して is ニカンシテ."""
    return "".join(token["kana"] or token["surface"] for token in shared_tokenizer()(text))
