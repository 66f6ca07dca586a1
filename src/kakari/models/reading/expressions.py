"""Find numbers, with what belongs to them: signs, units, counters, dates, times and telephone numbers."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache

from kakari.models.reading.numerals import COUNTERS_BY_INITIAL, counted, digit_by_digit, number_words
from kakari.models.reading.words import COUNTER, NUMBER, Spoken, made_up

_KANJI_NUMERALS = "〇零一二三四五六七八九十百千万億兆壱弐参拾何数幾"
_HAS_KANJI_NUMERAL = re.compile(f"[{_KANJI_NUMERALS}]").search
_CURRENCIES = {"¥": "円", "$": "ドル", "€": "ユーロ", "£": "ポンド"}
_SPANS_OF_MONTHS = ("ヶ月", "か月", "カ月")
_HYPHEN = "[-−‐‑–―ー]"
_EXPRESSION = re.compile(
    rf"""
    (?= [-−▲(0-9¥$€£{_KANJI_NUMERALS}] )  # only for speed
    (?: (?<![0-9]) (?:
        (?P<date> [12]\d\d\d (?P<mark>[-/.]) (?:0?[1-9]|1[0-2]) (?P=mark) (?:0?[1-9]|[12]\d|3[01]) )
      | (?P<code> \(?0\d{{1,4}} (?:{_HYPHEN}|[()]) (?:\d{{1,4}} (?:{_HYPHEN}|\)))? \d{{3,4}}
                | \d{{3}} {_HYPHEN} \d{{4}} )
      | (?P<time> [0-2]?\d : [0-5]\d (?: :[0-5]\d )? )
      | (?P<fraction> \d{{1,3}} / \d{{1,3}} )
    ) (?![0-9])
    | (?P<sign> (?<![0-9A-Za-z]) [-−▲] (?=[0-9¥$€£]) )? (?P<currency> [¥$€£] )?
      (?P<number> (?: \d{{1,3}} (?:,\d{{3}})+ (?!\d) (?:\.\d+)? | \d+ (?:\.\d+)* | [{_KANJI_NUMERALS}] )
                  (?: \d{{1,3}} (?:,\d{{3}})+ (?!\d) | \d+ (?:\.\d+)* | [{_KANJI_NUMERALS}] | (?<=\d)京 )* ) )
    """,
    re.VERBOSE | re.ASCII,
)
_RANGE = re.compile(r"\s*[~〜–]\s*(?=[-−¥$€£]?[0-9一二三四五六七八九十])|-(?=[0-9])")
_LEXICALISED = re.compile("[一二三四五六七八九十]+日")  # UniDic has them whole, but reads 一日 as it pleases

_Part = tuple[str, str]  # a word's reading, and the counter's spelling if it is or ends in one


def number_expressions(text: str, words: Sequence[Spoken]) -> Iterator[list[Spoken]]:
    """The words of each number expression in the text. They all span the whole of it."""
    copy, ends = _scannable(text, words), {word.end for word in words}
    following = {word.start: word for word in words}
    position = 0
    while match := _EXPRESSION.search(copy, position):
        end = match.end()
        if match["number"] is None:
            parts = _formatted(match)
        else:
            counter, reading = _CURRENCIES.get(match["currency"], ""), ""
            if not counter:
                counter, reading = _counter_at(copy, end, ends, following.get(end))
                end += len(counter)
            is_date = copy.endswith("月", 0, match.start()) and not copy.endswith(_SPANS_OF_MONTHS, 0, match.start())
            parts = [("マイナス", "")] if match["sign"] else []
            parts += _quantity(match["number"], counter, reading or counter, is_date)
        if between := _RANGE.match(copy, end):
            parts.append(("カラ" if between[0] != "-" else "ノ", "から"))
            end = between.end()
        yield [_spoken(match.start(), end, reading, label) for reading, label in parts]
        position = end


def _spoken(start: int, end: int, reading: str, label: str) -> Spoken:
    pos = "助詞-格助詞" if label == "から" else COUNTER if label else NUMBER
    return made_up(start, end, reading, pos, label)


def _scannable(text: str, words: Sequence[Spoken]) -> str:
    """The text with plain digits and symbols, and without the numerals that are part of a word: 一緒, 七海."""
    characters = list(map(_plain, text))
    for start, end, lexeme, is_settled in words:
        if is_settled:
            characters[start:end] = "〓" * (end - start)
        elif lexeme.pos != NUMBER and _HAS_KANJI_NUMERAL(lexeme.surface) and not _LEXICALISED.fullmatch(lexeme.surface):
            for index in range(start, end):
                if characters[index] in _KANJI_NUMERALS and not _after_digit(characters, index):
                    characters[index] = "〓"
    return "".join(characters)


@lru_cache(maxsize=2**12)
def _plain(character: str) -> str:
    plain = unicodedata.normalize("NFKC", character)
    return plain if len(plain) == 1 and unicodedata.category(character) != "No" else character


def _after_digit(characters: Sequence[str], index: int) -> bool:
    return index > 0 and characters[index - 1].isdigit() and characters[index] in "百千万億兆"


def _counter_at(copy: str, start: int, word_ends: set[int], word: Spoken | None) -> tuple[str, str]:
    """The counter that starts there, if any: its spelling, and its reading if it is not one of our table's."""
    for counter in COUNTERS_BY_INITIAL.get(copy[start : start + 1], ()):
        if copy.startswith(counter, start):
            end = start + len(counter)
            following = copy[end : end + 1]
            is_whole = not (following.isascii() and following.isalpha()) if counter.isascii() else end in word_ends
            if is_whole and (counter != "分の" or re.match(f"[0-9{_KANJI_NUMERALS}]", following)):
                return counter, ""
    if word and word.reading and word.lexeme.pos.startswith(("名詞-普通名詞", "接尾辞-名詞的")):
        is_counter = "助数詞" in word.lexeme.pos or (word.lexeme.origin == "漢" and len(word.lexeme.surface) == 1)
        if is_counter and word.lexeme.origin != "和":
            return copy[start : word.end], word.reading
    return "", ""


@lru_cache(maxsize=2**10)
def _quantity(number: str, counter: str = "", reading: str = "", is_date: bool = False) -> tuple[_Part, ...]:
    words = number_words(number)
    words = counted(words, counter, reading, is_date) if counter else words
    return *((word, "") for word in words[:-1] if word), (words[-1], counter)


def _formatted(match: re.Match[str]) -> list[_Part]:
    groups = re.findall(r"\d+", match[0])
    if match["code"]:
        return [part for group in groups for part in [*((d, "") for d in digit_by_digit(group)), ("ノ", "から")]][:-1]
    if match["fraction"]:
        return [*_quantity(groups[1], "分の"), *_quantity(groups[0])]
    pairs = zip(groups, "年月日" if match["date"] else "時分秒", strict=False)
    return [
        part
        for group, counter in pairs
        if int(group) or counter == "時"
        for part in _quantity(str(int(group)), counter, is_date=True)
    ]
