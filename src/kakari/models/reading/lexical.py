"""Give every word of a text a reading, by dictionary and by rule. The model chooses among homographs afterwards."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from kakari.models.morphology.normalise import normalise
from kakari.models.morphology.tokenizer import Tokenizer
from kakari.models.morphology.unidic import Located, homographs_of
from kakari.models.morphology.user_dictionary import USER
from kakari.models.reading.expressions import number_expressions
from kakari.models.reading.foreign import SYMBOLS, read_latin
from kakari.models.reading.words import NUMBER, Spoken, made_up
from kakari.text.kana import pronounceable, to_katakana, voiced
from kakari.text.tables import read_rows

_NUMERAL = re.compile("[0-9０-９〇零一二三四五六七八九十百千万億兆何数幾]")
_LATIN = re.compile("[Ａ-Ｚａ-ｚÀ-ÖØ-öø-ɏ]+")
_RUN = re.compile(f"{_LATIN.pattern}|[ぁ-ゖァ-ヶ][ぁ-ゖァ-ヶー]*|.")
_FOREIGN_SOUND = re.compile("[ヴァィゥェォャュョ]")
_KATAKANA_WORD = re.compile(f"[ァ-ヴー]*{_FOREIGN_SOUND.pattern}[ァ-ヴー]*")
_PUNCTUATION = frozenset("、。「」『』（）・！？")
_LONGEST_CORRECTION = 4  # tokens


def spoken_words(text: str, tokenizer: Tokenizer, entries: Sequence[Located] | None = None) -> list[Spoken]:
    """`entries` are the tokenizer's, if it has been over the text already."""
    words = _corrected(_unsettled(tokenizer.entries(text) if entries is None else entries))
    if _NUMERAL.search(text):
        words = list(_with_numbers(text, words, tokenizer))
    spelling = "".join([word.entry.surface for word in words])
    has_foreign_sounds = _FOREIGN_SOUND.search(spelling)
    spoken: list[Spoken] = []
    for word in _joined_latin(words) if _LATIN.search(spelling) else words:
        surface, reading = word.entry.surface, word.entry.pronunciation
        if reading and has_foreign_sounds and not word.is_settled and _KATAKANA_WORD.fullmatch(surface):
            # UniDic says バイオリン for ヴァイオリン.
            spoken.append(word._replace(entry=word.entry._replace(pronunciation=pronounceable(surface))))
        elif (reading and (word.is_settled or surface not in "．，")) or surface in _PUNCTUATION:
            spoken.append(word)
        elif not reading and surface[0] in "々ゝゞヽヾ〃":
            spoken += _repeated(word, spoken)
        else:
            spoken += _unknown(word, text, tokenizer)
    return spoken


def _unsettled(entries: Sequence[Located], offset: int = 0) -> list[Spoken]:
    """But for the user's words."""
    return [Spoken(offset + start, offset + end, entry, entry.origin == USER) for start, end, entry in entries]


@cache
def _corrections() -> dict[str, tuple[str, str] | None]:
    """Each one's reading and accent; None for what only begins one."""
    rows = read_rows(Path(__file__).with_name("corrections.tsv"))
    whole = {normalise(surface)[0]: (reading, accent) for _, (surface, reading, accent) in rows}
    return dict.fromkeys(surface[:stop] for surface in whole for stop in range(1, len(surface))) | whole


def _corrected(words: list[Spoken]) -> list[Spoken]:
    corrections, corrected, done = _corrections(), [], 0
    for index in [index for index, word in enumerate(words) if word.entry.surface in corrections]:
        if index < done or (index and words[index - 1].entry.pos == NUMBER):
            continue
        surface, longest = "", None
        for stop, word in enumerate(words[index : index + _LONGEST_CORRECTION], index + 1):
            if word.is_settled or (surface := surface + word.entry.surface) not in corrections:
                break
            if correction := corrections[surface]:
                longest = stop, surface, *correction
        if longest:
            stop, surface, reading, accent = longest
            word = made_up(words[index].start, words[stop - 1].end, reading, surface=surface)
            corrected += [*words[done:index], word._replace(entry=word.entry._replace(accent=accent, combination="C1"))]
            done = stop
    return corrected + words[done:]


def _with_numbers(text: str, words: Sequence[Spoken], tokenizer: Tokenizer) -> Iterator[Spoken]:
    """An expression replaces the words that it covers. What is left of one that it cuts is analysed again."""
    expressions = list(number_expressions(text, words))
    index = position = 0
    for expression in [*expressions, []]:
        start, end = expression[0][:2] if expression else (len(text), len(text))
        while index < len(words) and words[index].start < start:
            word = words[index]
            if position <= word.start and word.end <= start:
                yield word
            elif word.end > position:
                left = max(word.start, position)
                yield from _unsettled(tokenizer.entries(text[left : min(word.end, start)]), left)
            if word.end > start:
                break
            index += 1
        yield from expression
        position = end


def _joined_latin(words: Sequence[Spoken]) -> list[Spoken]:
    """MeCab cuts a Latin word where it recognises a piece."""
    joined: list[Spoken] = []
    for word in words:
        before = joined[-1] if joined else word
        if before.end == word.start and all(
            _LATIN.fullmatch(w.entry.surface) and not w.is_settled for w in (before, word)
        ):
            entry = before.entry._replace(surface=before.entry.surface + word.entry.surface, pronunciation="")
            joined[-1] = Spoken(before.start, word.end, entry)
        else:
            joined.append(word)
    return joined


def _repeated(word: Spoken, before: Sequence[Spoken]) -> list[Spoken]:
    """々 repeats the word before, as many characters of it as there are marks; ゝ repeats a kana."""
    surface = word.entry.surface
    if not before or not before[-1].reading:
        return [word]
    if surface[0] in "ゝゞヽヾ":
        kana = before[-1].reading[-1]
        return [made_up(word.start, word.end, voiced(kana) if surface[0] in "ゞヾ" else kana, before[-1].entry.pos)]
    if before[-1].entry.surface == "々":  # the second of 々々, cut off from the first
        return [word._replace(entry=word.entry._replace(pos="補助記号-一般", surface="・"))]
    return [Spoken(word.start, word.end, before[-1].entry._replace(surface="々"), is_settled=True)]


def _unknown(word: Spoken, text: str, tokenizer: Tokenizer) -> Iterator[Spoken]:
    """Run by run of one script. What stays silent is punctuation, or is reported as unread."""
    copy, offsets = normalise(text[word.start : word.end])
    runs = list(_RUN.finditer(copy))
    for run in runs:
        start, end = (word.start + (offsets[edge] if offsets else edge) for edge in run.span())
        if reading := _read_run(run[0], tokenizer):
            yield made_up(start, end, reading, surface=run[0])
        else:
            pos = word.entry.pos if len(runs) == 1 else "補助記号-一般"
            yield Spoken(start, end, word.entry._replace(surface=run[0], pos=pos, pronunciation=""), is_settled=True)


def _read_run(run: str, tokenizer: Tokenizer) -> str:
    plain = unicodedata.normalize("NFKC", run)
    if symbol := SYMBOLS.get(run) or SYMBOLS.get(plain):
        return symbol
    if _LATIN.fullmatch(run):
        return read_latin(run)
    if kana := pronounceable(to_katakana(run)):
        return kana
    if plain != run and any(character.isalnum() for character in plain):  # ①, ㌔, ㍻
        return "".join(word.reading for word in spoken_words(plain, tokenizer))
    if run.isdecimal():
        return "".join(word.reading for word in spoken_words(str(int(run)), tokenizer))
    known = sorted(homographs_of(run), key=lambda entry: entry.origin != "漢") if run.isalpha() else []
    return known[0].pronunciation if known else ""
