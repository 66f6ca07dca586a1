"""Give every word of a text a reading, by dictionary and by rule. The model chooses among homographs afterwards."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from kakari.models.morphology.normalise import normalise
from kakari.models.morphology.tokenizer import Tokenizer
from kakari.models.morphology.unidic import Located, homographs_of
from kakari.models.morphology.user_words import USER
from kakari.models.reading.corrections import with_corrections
from kakari.models.reading.expressions import number_expressions
from kakari.models.reading.foreign import SYMBOLS, read_latin
from kakari.models.reading.words import Spoken, made_up
from kakari.protocol import Token
from kakari.text.kana import pronounceable, to_katakana, voiced

_NUMERAL = re.compile("[0-9０-９〇零一二三四五六七八九十百千万億兆何数幾]")
_LATIN = re.compile("[Ａ-Ｚａ-ｚÀ-ÖØ-öø-ɏ]+")
_RUN = re.compile(f"{_LATIN.pattern}|[ぁ-ゖァ-ヶ][ぁ-ゖァ-ヶー]*|.")
_FOREIGN_SOUND = re.compile("[ヴァィゥェォャュョ]")
_KATAKANA_WORD = re.compile(f"[ァ-ヴー]*{_FOREIGN_SOUND.pattern}[ァ-ヴー]*")
_PUNCTUATION = frozenset("、。「」『』（）・！？")
_REPEAT_MARKS = "々ゝゞヽヾ〃"


def spoken_words(text: str, tokenizer: Tokenizer, entries: Sequence[Located] | None = None) -> list[Spoken]:
    """A text's words with their readings. `entries` are the tokenizer's, if it has been over the text already."""
    words = with_corrections(_from_dictionary(tokenizer.entries(text) if entries is None else entries))
    if _NUMERAL.search(text):
        words = list(_with_numbers(text, words, tokenizer))
    spelling = "".join([word.lexeme.surface for word in words])
    if _LATIN.search(spelling):
        words = _joined_latin(words)
    has_foreign_sounds = _FOREIGN_SOUND.search(spelling)
    spoken: list[Spoken] = []
    for word in words:
        surface, reading = word.lexeme.surface, word.lexeme.pronunciation
        if reading and has_foreign_sounds and not word.is_settled and _KATAKANA_WORD.fullmatch(surface):
            # UniDic says バイオリン for ヴァイオリン.
            spoken.append(word.revised(pronunciation=pronounceable(surface)))
        elif (reading and (word.is_settled or surface not in "．，")) or surface in _PUNCTUATION:
            spoken.append(word)
        elif not reading and surface[0] in _REPEAT_MARKS:
            spoken += _repeated(word, spoken)
        else:
            spoken += _unknown(word, text, tokenizer)
    return spoken


def with_revised_kana(entries: Sequence[Located], tokens: Sequence[Token]) -> list[Located]:
    """The entries, where a word whose token a plugin has given other kana is read as a user's word would be."""
    kana_at = {(token["start"], token["end"]): token.get("kana") for token in tokens}
    revised = []
    for start, end, lexeme in entries:
        kana = kana_at.get((start, end)) or lexeme.kana
        if kana != lexeme.kana and pronounceable(kana):
            lexeme = lexeme.revised(kana=kana, pronunciation=pronounceable(kana), origin=USER, accent="")
        revised.append((start, end, lexeme))
    return revised


def _from_dictionary(entries: Sequence[Located], offset: int = 0) -> list[Spoken]:
    """Each with the dictionary's reading, which is settled only for the user's own words."""
    return [Spoken(offset + start, offset + end, lexeme, lexeme.origin == USER) for start, end, lexeme in entries]


def _with_numbers(text: str, words: Sequence[Spoken], tokenizer: Tokenizer) -> Iterator[Spoken]:
    """The words, with number expressions in place of those covered. The rest of a cut one is analysed again."""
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
                yield from _from_dictionary(tokenizer.entries(text[left : min(word.end, start)]), left)
            if word.end > start:
                break
            index += 1
        yield from expression
        position = end


def _joined_latin(words: Sequence[Spoken]) -> list[Spoken]:
    """The words, with each Latin word in one piece. MeCab cuts one where it recognises a part."""
    joined: list[Spoken] = []
    for word in words:
        before = joined[-1] if joined else word
        if before.end == word.start and all(
            _LATIN.fullmatch(w.lexeme.surface) and not w.is_settled for w in (before, word)
        ):
            lexeme = before.lexeme.revised(surface=before.lexeme.surface + word.lexeme.surface, pronunciation="")
            joined[-1] = Spoken(before.start, word.end, lexeme)
        else:
            joined.append(word)
    return joined


def _repeated(word: Spoken, before: Sequence[Spoken]) -> list[Spoken]:
    """々 repeats the word before, as many characters of it as there are marks; ゝ repeats a kana."""
    surface = word.lexeme.surface
    if not before or not before[-1].reading:
        return [word]
    if surface[0] in "ゝゞヽヾ":
        kana = before[-1].reading[-1]
        return [made_up(word.start, word.end, voiced(kana) if surface[0] in "ゞヾ" else kana, before[-1].lexeme.pos)]
    if before[-1].lexeme.surface == "々":  # the second of 々々, cut off from the first
        return [word.revised(pos="補助記号-一般", surface="・")]
    return [Spoken(word.start, word.end, before[-1].lexeme.revised(surface="々"), is_settled=True)]


def _unknown(word: Spoken, text: str, tokenizer: Tokenizer) -> Iterator[Spoken]:
    """Read an unknown word, run by run of one script. What stays silent is punctuation, or is reported as unread."""
    copy, offsets = normalise(text[word.start : word.end])
    runs = list(_RUN.finditer(copy))
    for run in runs:
        start, end = (word.start + (offsets[edge] if offsets else edge) for edge in run.span())
        if reading := _read_run(run[0], tokenizer):
            yield made_up(start, end, reading, surface=run[0])
        else:
            pos = word.lexeme.pos if len(runs) == 1 else "補助記号-一般"
            yield Spoken(start, end, word.lexeme.revised(surface=run[0], pos=pos, pronunciation=""), is_settled=True)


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
    known = sorted(homographs_of(run), key=lambda lexeme: lexeme.origin != "漢") if run.isalpha() else []
    return known[0].pronunciation if known else ""
