"""A word as it is spoken."""

from typing import NamedTuple

from kakari.models.morphology.tokenizer import Entry
from kakari.text.kana import moras

NUMBER, COUNTER, NOUN = "名詞-数詞", "接尾辞-名詞的-助数詞", "名詞-普通名詞-一般"


class Spoken(NamedTuple):
    start: int
    end: int
    entry: Entry  # with the pronunciation chosen; an empty one is silent
    is_settled: bool = False  # by a rule or by the user, so the model does not choose its reading

    @property
    def reading(self) -> str:
        return self.entry.pronunciation


def made_up(start: int, end: int, reading: str, pos: str = NOUN, surface: str = "") -> Spoken:
    """A word that UniDic lacks. Like most loanwords, it is accented on the third mora from its end."""
    accent = str(max(len(moras(reading)) - 2, 1))
    surface = surface or reading
    return Spoken(start, end, Entry(surface, pos, "", surface, surface, reading, "", accent, "", ""), is_settled=True)
