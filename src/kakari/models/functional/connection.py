"""What may stand before an expression: the lexicon's `after` column."""

import re
from functools import lru_cache

from kakari.models.grammar.lexemes import Lexeme

_NOUN = r"(?:名詞|代名詞|形状詞|記号|接尾辞-[名形][詞状]|補助記号-(?:括弧閉|一般)|助詞-(?:準体助詞|副助詞))"
_PLAIN = r"\S+ (?:終止形|連体形)|補助記号-括弧閉"

# Matched against the token before: its part of speech, conjugation form and, for a function word, lemma.
# The start of a sentence is "".
CONNECTIONS = {
    "noun": _NOUN,
    "phrase": rf"{_NOUN}|助詞|副詞",
    "plain": _PLAIN,
    "modifier": rf"{_PLAIN}|連体詞|助詞-格助詞  の$",
    "stem": r"\S+ (?:連用形|語幹)|形状詞",
    "te": r"\S+ 連用形",
    "irrealis": r"\S+ 未然形|(?:形容詞|助動詞)\S* 連用形",
    "conditional": r"\S+ (?:仮定形|已然形)",
    "volitional": r"\S+ 意志推量形",
    "start": r"$|補助記号-(?:読点|句点|括弧開)",
    "any": r".",
}


def describe(word: Lexeme | None) -> str:
    """A word as `CONNECTIONS` sees it; None stands for the start of a sentence."""
    if word is None:
        return ""
    return f"{word.pos} {word.conjugation_form} {word.lemma if word.pos.startswith('助') else ''}"


@lru_cache(maxsize=2**12)
def connects(after: str, before: str) -> bool:
    """Whether the token that `before` describes is one of those that `after` names."""
    return any(re.match(CONNECTIONS[name], before) for name in after.split())
