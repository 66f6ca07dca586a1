"""Words as they are spoken, and the breath groups that they fall into."""

from collections.abc import Sequence
from typing import NamedTuple

from kakari.models.morphology.unidic import Entry
from kakari.text.kana import moras

NUMBER, COUNTER, NOUN = "名詞-数詞", "接尾辞-名詞的-助数詞", "名詞-普通名詞-一般"
EDGE = Entry("", "edge", *[""] * 8)  # the neighbour of a word that has none
_PAUSES = {"、": "、", "，": "、", "。": "。", "．": "。", "？": "？", "！": "！"} | dict.fromkeys("…‥：；―（）", "、")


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


def breath_groups(words: Sequence[Spoken]) -> list[tuple[list[Spoken], str]]:
    """The runs of spoken words between pauses, each with the mark that ends it."""
    groups = []
    group: list[Spoken] = []
    mark = ""
    for word in words:
        if not (reading := word.entry.pronunciation):
            mark = _PAUSES.get(word.entry.surface, mark) if mark in ("", "、") else mark
        elif group or reading.strip("ー"):
            if mark and group and not reading.startswith("ー"):
                groups.append((group, mark))
                group = []
            group.append(word)
            mark = ""
    return [*groups, (group, mark)] if group else groups
