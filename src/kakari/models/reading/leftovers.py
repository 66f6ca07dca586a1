"""The last look at each word: those that no dictionary or rule has read, and those that UniDic says too loosely."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from kakari.models.grammar.lexemes import CAPACITY, Lexeme
from kakari.models.morphology.normalise import normalise
from kakari.models.morphology.pronunciations import Pronunciations
from kakari.models.morphology.unidic import homographs_of
from kakari.models.morphology.user_words import USER
from kakari.models.reading.symbols import SYMBOLS, enclosed_number
from kakari.models.reading.units import is_counter_at
from kakari.models.reading.words import FIXED, NUMBER, Spoken, made_up, silence
from kakari.text.kana import KANJI, lengthened, pronounceable, to_katakana

_RUN = re.compile("[ぁ-ゖァ-ヶ][ぁ-ゖァ-ヶー]*|.")
_SMALL_KANA = re.compile("[ぁ-ゖァ-ヴー]*[ヴァィゥェォャュョぁぃぅぇぉ][ぁ-ゖァ-ヴー]*|[ゃゅょ].*")
_MIMETIC = re.compile("([ぁ-ゖァ-ヶ][ゃゅょャュョ]?[ぁ-ゖァ-ヶー][ゃゅょャュョ]?)\\1")
_GLIDES = frozenset("ゃゅょャュョァィゥェォ")
_JOINS_A_NAME = re.compile("[ァ-ヶー][=＝][ァ-ヶ]|[A-Za-zＡ-Ｚａ-ｚ][-－][0-9A-Za-z０-９Ａ-Ｚａ-ｚ]")
_NO_MIMETICS = """
    そもそも まだまだ ますます わざわざ たまたま もともと なかなか いよいよ そろそろ そこそこ まあまあ まずまず
    しばしば せいぜい ときどき たびたび
    """.split()
_AFTER_A_NOUN = frozenset("の に な だ で です じゃ だっ でし".split())
_PUNCTUATION = frozenset("、。「」『』（）・！？")

Read = Callable[[str], list[Spoken]]


def with_leftovers(words: list[Spoken], text: str, read: Read, lexicon: Pronunciations) -> list[Spoken]:
    """The words, changed in place. `read` is for what a character stands for: キロ for ㌔."""
    for index in reversed([index for index, word in enumerate(words) if _needs_a_look(word.lexeme)]):
        word = words[index]
        if word.is_settled:
            words[index] = word if word.lexeme.origin == USER else word._replace(lexeme=_as_it_sounds(word.lexeme))
        else:
            before, after = words[max(index - 1, 0) : index], words[index + 1 : index + 2]
            words[index : index + 1] = _looked_at(word, before, after, text, read, lexicon)
    return words


@lru_cache(maxsize=CAPACITY)
def _needs_a_look(lexeme: Lexeme) -> bool:
    surface = lexeme.surface
    if not lexeme.pronunciation:
        return surface not in _PUNCTUATION
    if lexeme.headword == "言う" or (surface != lexeme.pronunciation and _SMALL_KANA.fullmatch(surface)):
        return True
    if len(surface) >= 4 and _MIMETIC.fullmatch(surface):
        return True
    return not surface.isalpha() and (surface in "．，＝－" or bool(enclosed_number(surface)))


def _as_it_sounds(lexeme: Lexeme) -> Lexeme:
    """UniDic says バイオリン for ヴァイオリン, ヤ for a ゃ that it has cut off, and 言う both ways."""
    is_as_written = lexeme.kana == to_katakana(lexeme.surface) and not lexeme.pos.startswith("助")
    if (is_as_written and _SMALL_KANA.fullmatch(lexeme.surface)) or lexeme.surface in _GLIDES:
        return lexeme.revised(pronunciation=pronounceable(lexeme.surface))
    if lexeme.headword == "言う" and lexeme.kana == "イウ":
        return lexeme.revised(pronunciation="ユー", accent="0", combination="C2")
    return lexeme


def _looked_at(
    word: Spoken, before: Sequence[Spoken], after: Sequence[Spoken], text: str, read: Read, lexicon: Pronunciations
) -> list[Spoken]:
    surface = word.lexeme.surface
    around = text[max(word.start - 1, 0) : word.end + 1]
    if _JOINS_A_NAME.fullmatch(around):
        return [silence(word.start, word.end, "")]
    if surface == "．" and around[-1].isalnum():  # it ends no sentence
        return [made_up(word.start, word.end, "ドット") if around.isascii() else silence(word.start, word.end)]
    if surface[0] in "々〃" and not word.reading:
        return [_repeated(word, before)]
    if not word.reading or surface in "．，＝" or enclosed_number(surface):
        return list(_unknown(word, text, read, lexicon))
    if _MIMETIC.fullmatch(surface) and _is_mimetic_noun(word.lexeme, after):
        word = word.revised(accent="0", origin=FIXED)
    return [word._replace(lexeme=_as_it_sounds(word.lexeme))]


def _is_mimetic_noun(lexeme: Lexeme, after: Sequence[Spoken]) -> bool:
    """つるつる滑る falls after its first mora, but つるつるの床 is flat."""
    is_mimetic = lexeme.classes.major in ("副詞", "形状詞") and lexeme.surface not in _NO_MIMETICS
    return is_mimetic and any(word.lexeme.surface in _AFTER_A_NOUN for word in after)


def _repeated(word: Spoken, before: Sequence[Spoken]) -> Spoken:
    """々 repeats the word before. The second of 々々, cut off from the first, adds nothing."""
    if before and before[0].lexeme.surface == "々":
        return silence(word.start, word.end, "")
    if not before or not before[0].reading:
        return word
    return Spoken(word.start, word.end, before[0].lexeme.revised(surface="々"), is_settled=True)


def _unknown(word: Spoken, text: str, read: Read, lexicon: Pronunciations) -> Iterator[Spoken]:
    """Read an unknown word, run by run of one script. What stays silent is punctuation, or is reported as unread."""
    written = text[word.start : word.end]
    copy, offsets = (written, None) if enclosed_number(written) else normalise(written)
    runs = list(_RUN.finditer(copy))
    for run in runs:
        start, end = (word.start + (offsets[edge] if offsets else edge) for edge in run.span())
        if run[0] not in SYMBOLS and (digits := enclosed_number(run[0])):
            runs_on = "ぁ" <= text[end : end + 1] <= "ゖ" or is_counter_at(text, end)
            pause = [] if runs_on or unicodedata.category(run[0]) != "No" else [silence(start, end)]  # around an item
            yield from [*pause, *(part._replace(start=start, end=end) for part in read(digits)), *pause]
        elif kana := _read_run(run[0], read, lexicon):
            yield made_up(start, end, lengthened(kana) if KANJI.match(run[0]) else kana, surface=run[0], kana=kana)
        else:
            pos = word.lexeme.pos if len(runs) == 1 and word.lexeme.pos != NUMBER else "補助記号-一般"
            yield Spoken(start, end, word.lexeme.revised(surface=run[0], pos=pos, pronunciation=""), is_settled=True)


def _read_run(run: str, read: Read, lexicon: Pronunciations) -> str:
    plain = unicodedata.normalize("NFKC", run)
    if known := SYMBOLS.get(run) or SYMBOLS.get(plain) or pronounceable(run):
        return known
    if plain != run and any(character.isalnum() for character in plain):  # ㌔, ㍻
        return "".join(word.reading for word in read(plain))
    homographs = sorted(homographs_of(run), key=lambda lexeme: lexeme.origin != "漢") if run.isalpha() else []
    if homographs:
        return homographs[0].kana
    usages = lexicon.usages(run)
    return max(usages, key=lambda kana: (usages[kana].as_first, usages[kana].as_later), default="")
