"""Cut a text into tokens, at the user's own offsets."""

import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from kakari.models.grammar.lexemes import Words
from kakari.models.morphology.longer_words import with_longer_words
from kakari.models.morphology.normalise import normalise
from kakari.models.morphology.supplement import write_dictionary
from kakari.models.morphology.unidic import Located, Tagger, as_written, read_line
from kakari.models.morphology.user_lexicon import UserLexicon, dictionary_arguments
from kakari.models.morphology.user_words import UserWord
from kakari.protocol import Token


class Tokenizer:
    """MeCab with UniDic, our supplement and the user's words."""

    def __init__(self, user_words: Sequence[UserWord] = ()) -> None:
        self._own = UserLexicon(user_words) if user_words else None
        with tempfile.TemporaryDirectory() as folder:  # MeCab keeps the file mapped
            dictionaries = [write_dictionary(Path(folder))]
            dictionaries += [self._own.compile(Path(folder))] if self._own else []
            self._tagger = Tagger(*dictionary_arguments(dictionaries))

    def __call__(self, text: str) -> list[Token]:
        return list(self.analyse(text)[0])

    def entries(self, text: str) -> list[Located]:
        return self.analyse(text)[1]

    def analyse(self, text: str) -> tuple[Words, list[Located]]:
        """The words as the text writes them, and again as the dictionary does."""
        copy, offsets = normalise(text)
        if self._own:
            copy = self._own.joined(copy)
            lines = list(map(self._own.preferred_line, self._tagger.lines(copy)))
            lines = with_longer_words(copy, lines, shared_tokenizer()._tagger.lines)
        else:
            lines = self._tagger.lines(copy)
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


@cache
def shared_tokenizer() -> Tokenizer:
    """The one without user words. MeCab never frees a tagger, so a process makes only one."""
    return Tokenizer()


def kana_of(text: str) -> str:
    """A text in the dictionary's readings: に関して is ニカンシテ."""
    return "".join(token["kana"] or token["surface"] for token in shared_tokenizer()(text))
