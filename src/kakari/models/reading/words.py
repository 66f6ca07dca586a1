"""Words as they are spoken, and the breath groups that they fall into."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from kakari.models.grammar.lexemes import Lexeme, lexeme_for
from kakari.text.kana import lengthened, moras, to_katakana

NUMBER, COUNTER, NOUN = "名詞-数詞", "接尾辞-名詞的-助数詞", "名詞-普通名詞-一般"
EDGE = lexeme_for("", "", "edge")  # the neighbour of a word that has none
FIXED = "fixed"  # in place of an origin: a rule has given the word its accent
CANNOT_BEGIN = "ーァィゥェォャュョヮ"
_VOWEL_FIRST = dict(
    zip(
        "上内浦海馬牛歌石池岩泉岡尾",
        "ウエ ウチ ウラ ウミ ウマ ウシ ウタ イシ イケ イワ イズミ オカ オ$".split(),
        strict=True,
    )
)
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


def made_up(start: int, end: int, reading: str, pos: str = NOUN, surface: str = "", kana: str = "") -> Spoken:
    """A word that UniDic lacks, at its place. `kana` is how its reading is spelt, if not as it sounds."""
    return Spoken(start, end, _made_up_lexeme(reading, pos, surface or reading, kana or reading), is_settled=True)


@lru_cache(maxsize=2**12)
def _made_up_lexeme(reading: str, pos: str, surface: str, kana: str) -> Lexeme:
    """Like most loanwords, it is accented on the third mora from its end."""
    accent = str(max(len(moras(reading)) - 2, 1))
    return lexeme_for(surface, surface, pos, kana=kana, headword=surface, pronunciation=reading, accent=accent)


def silence(start: int, end: int, mark: str = "、") -> Spoken:
    """A stretch that is not to be spoken. It pauses, unless `mark` is empty."""
    return Spoken(start, end, lexeme_for(mark, mark, "補助記号-一般"), is_settled=True)


def read_as(lexeme: Lexeme, kana: str) -> Lexeme:
    """The word with another reading, given as it is spelt."""
    return lexeme.revised(kana=to_katakana(kana), pronunciation=_pronunciation(lexeme.surface, kana))


def new_word(spelling: str, kana: str, last: Lexeme) -> Lexeme:
    """One word for several tokens, of the same class as the `last` of them if that conjugates or is a name."""
    reading = _pronunciation(spelling, kana)
    if last.conjugation_form:
        accent = str(len(moras(reading)) - 1)  # as most compound verbs and adjectives
        return last.revised(surface=spelling, lemma=spelling, kana=kana, pronunciation=reading, accent=accent)
    lexeme = _made_up_lexeme(reading, last.pos if "固有名詞" in last.pos else NOUN, spelling, kana)
    return lexeme.revised(accent="0" if len(moras(reading)) == 4 else lexeme.accent, combination="C2")


def _pronunciation(spelling: str, kana: str) -> str:
    """A vowel that begins a kanji's reading lengthens nothing: 井上 is イノウエ."""
    kana = to_katakana(kana)
    openings = [reading for kanji, reading in _VOWEL_FIRST.items() if kanji in spelling]
    pieces = re.split(f"(?={'|'.join(openings)})", kana) if openings else [kana]
    return "".join(map(lengthened, pieces))


def joins(lexeme: Lexeme) -> bool:
    """Whether it could form a compound with a noun beside it."""
    return lexeme.pos.startswith(("名詞", "接頭辞", "接尾辞"))


def breath_groups(words: Sequence[Spoken]) -> list[tuple[list[Spoken], str]]:
    """The runs of spoken words between pauses, each with the mark that ends it."""
    groups = []
    group: list[Spoken] = []
    pause = ""  # the strongest mark since the last spoken word
    for word in words:
        reading = word.lexeme.pronunciation
        if not reading:
            if word.lexeme.surface in _PAUSES and _PAUSES.get(pause, "、") == "、":
                pause = word.lexeme.surface
        elif group or reading.strip("ー"):  # ー alone cannot open a sentence
            if pause and group and not reading.startswith("ー") and not _resumes(pause, word.lexeme):
                groups.append((group, _PAUSES[pause]))
                group = []
            group.append(word)
            pause = ""
    return [*groups, (group, _PAUSES.get(pause, ""))] if group else groups


def _resumes(pause: str, lexeme: Lexeme) -> bool:
    """A particle after a bracket belongs to the word before it."""
    return pause == "）" and lexeme.pos.startswith("助")
