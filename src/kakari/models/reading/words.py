"""Words as they are spoken, and the breath groups that they fall into."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from kakari.models.grammar.lexemes import Lexeme, lexeme_for
from kakari.text.kana import moras

NUMBER, COUNTER, NOUN = "名詞-数詞", "接尾辞-名詞的-助数詞", "名詞-普通名詞-一般"
EDGE = lexeme_for("", "", "edge")  # the neighbour of a word that has none
_PAUSES = {"、": "、", "，": "、", "。": "。", "．": "。", "？": "？", "！": "！"} | dict.fromkeys("…‥：；―（）", "、")


class Spoken(NamedTuple):
    """A lexeme at its place in the text. It need not be a token: a number is several, and a Latin word one."""

    start: int
    end: int
    lexeme: Lexeme  # with the pronunciation chosen; an empty one is silent
    is_settled: bool = False  # by a rule or by the user, so the model does not choose its reading

    @property
    def reading(self) -> str:
        return self.lexeme.pronunciation

    def revised(self, **changes: str) -> "Spoken":
        """The same, with these fields of its lexeme changed."""
        return self._replace(lexeme=self.lexeme.revised(**changes))


def made_up(start: int, end: int, reading: str, pos: str = NOUN, surface: str = "") -> Spoken:
    """A word that UniDic lacks, at its place."""
    return Spoken(start, end, _made_up_lexeme(reading, pos, surface or reading), is_settled=True)


@lru_cache(maxsize=2**12)
def _made_up_lexeme(reading: str, pos: str, surface: str) -> Lexeme:
    """Like most loanwords, it is accented on the third mora from its end."""
    accent = str(max(len(moras(reading)) - 2, 1))
    return lexeme_for(surface, surface, pos, headword=surface, pronunciation=reading, accent=accent)


def breath_groups(words: Sequence[Spoken]) -> list[tuple[list[Spoken], str]]:
    """The runs of spoken words between pauses, each with the mark that ends it."""
    groups = []
    group: list[Spoken] = []
    mark = ""
    for word in words:
        reading = word.lexeme.pronunciation
        if not reading:
            if mark in ("", "、"):  # a stronger mark stays
                mark = _PAUSES.get(word.lexeme.surface, mark)
        elif group or reading.strip("ー"):  # ー alone cannot open a sentence
            if mark and group and not reading.startswith("ー"):
                groups.append((group, mark))
                group = []
            group.append(word)
            mark = ""
    return [*groups, (group, mark)] if group else groups
