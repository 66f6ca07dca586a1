"""Find numbers, with what belongs to them: signs, units, counters, dates, times and telephone numbers."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from kakari.models.grammar.lexemes import Lexeme
from kakari.models.reading.numerals import KANJI_NUMERALS, Part, accent_of, approximately, quantity, spelling_of
from kakari.models.reading.separated import BREAK, FROM, NO, PARTICLE, Context, as_code, read_separated
from kakari.models.reading.units import counters_at, rate_at
from kakari.models.reading.words import COUNTER, NUMBER, Spoken, made_up, silence

MAY_HOLD_NUMBERS = re.compile(f"[0-9０-９{KANJI_NUMERALS}]").search
_HAS_KANJI_NUMERAL = re.compile(f"[{KANJI_NUMERALS}]").search
_CURRENCIES = {"¥": "円", "$": "ドル", "€": "ユーロ", "£": "ポンド"}
_SPANS_OF_MONTHS = ("ヶ月", "か月", "カ月", "毎月の")
_HYPHEN = "[-−‐‑–―ー]"
_DIGIT = "[0-9〇一二三四五六七八九]"
_MEASURE = (
    "[%℃倍度秒円歳万億兆]|ポイント|パーセント|キロ|メートル|センチ|ミリ|グラム|トン|リットル|ヘクタール|ドル|[kcm]?[mg]"
)
_FORMATTED = re.compile(
    rf"""
    (?<![0-9]) (?:
        (?P<code> (?: \(0\d{{1,4}}\)\ ? | 0\d{{1,4}}\( | \+\d{{1,3}}(?:{_HYPHEN}|\ )\d{{1,4}}(?:{_HYPHEN}|\ ) )
                  \d{{1,4}} (?:{_HYPHEN}|[) ]) \d{{3,4}} )
      | (?P<separated> \d{{1,9}} (?: (?: / \d{{1,9}} )++ | (?: : \d{{1,9}} )++ | (?: {_HYPHEN} \d{{1,9}} )++ (?![:/])
                                   | (?: \. \d{{1,3}} ){{2,3}} ) (?! [.,]\d ) )
      | (?<![A-Za-z]) (?P<floor> B?\d{{1,2}} ) F (?![A-Za-z])
    ) (?![0-9])
    """,
    re.VERBOSE | re.ASCII,
)
_NUMBER = re.compile(
    rf"""
    (?P<sign> (?<![0-9A-Za-z]) [-−▲] (?=[0-9¥$€£]) )? (?P<currency> [¥$€£] )?
    (?P<number> (?: \d{{1,3}} (?:,\d{{3}})+ (?!\d) (?:\.\d+)? | \d+ (?:\.\d+)* | [{KANJI_NUMERALS}] | (?<=\d)京 )+
                (?: (?<!・.) ・ {_DIGIT}+ (?={_MEASURE}) [万億兆]? )? )
    """,
    re.VERBOSE | re.ASCII,
)
_START = re.compile(f"[-−▲(+B0-9¥$€£{KANJI_NUMERALS}]")
_NEIGHBOURS = re.compile(
    rf"(?<![0-9])(?<!{_DIGIT}[、,])(?:([1-9]?[1-8])(?:、|,(?!\d\d))([2-9]0*[万億]?)|((?:[二三四五六七八九]?十)?[一二三四五六七八])、?({_DIGIT}[十百千]?万?))"
)
_RANGE = re.compile(rf"\s*[~〜–]\s*(?=[-−¥$€£]?[0-9一二三四五六七八九十])|{_HYPHEN}(?=[0-9])")
_PER_AMOUNT = re.compile("/[0-9]+[A-Za-z]")  # 120kcal/100g
_BESIDE = re.compile(rf"(?:\s+|・)(?={_DIGIT})")
_LEXICALISED = re.compile("[一二三四五六七八九十]+日")  # UniDic has them whole, but reads 一日 as it pleases
_CODE_BEFORE = re.compile(r"(?:コード|(?<!背)番号|ナンバー|ID|PIN|パスワード|内線|口座|〒)[はがをの、:「 ]*\Z")
_TENTHS_BEFORE = re.compile(r"(?:割|(?<![緯経0-9])(?:3[4-9]|4[0-2])度)\Z")  # a fever, not a latitude
_TENTHS_AFTER = re.compile(rf"{_DIGIT}厘|咲き|袖|丈|目|刈り|搗き")
_YEAR_BEFORE = re.compile(r"(?:明治|大正|昭和|平成|令和|第|月)\Z")


def number_expressions(copy: str, words: Sequence[Spoken]) -> Iterator[list[Spoken]]:
    """The words of each, which all span the whole of it. `copy` is the text in half-width letters."""
    scanner = _Scanner(copy, words)
    position = 0
    while opening := _START.search(scanner.copy, position):
        start = opening.start()
        parts, end = (
            scanner.formatted(start) or scanner.approximate(start) or scanner.quantity(start) or ([], start + 1)
        )
        if parts:
            parts, end = scanner.with_link(parts, end)
            yield _as_words(start, end, parts)
        position = end


_Found = tuple[list[Part], int]  # and where it ends


class _Scanner:
    """Each method reads one kind of expression, if the text has it there."""

    def __init__(self, copy: str, words: Sequence[Spoken]) -> None:
        self.copy = _without_words(copy, words)
        self._context = partial(Context, copy)  # a settled word is still a cue: 認証コード
        self._word_at = {word.start: word for word in words}
        self._word_ends = {word.end for word in words}

    def formatted(self, start: int) -> _Found | None:
        if not (match := _FORMATTED.match(self.copy, start)):
            return None
        groups, end = re.findall(r"\d+", match[0]), match.end()
        if match["code"]:
            return [*[("プラス", "")] * match[0].startswith("+"), *as_code(groups)], end
        if match["floor"]:
            return [*[("チカ", "")] * match[0].startswith("B"), *quantity(groups[0], "階")], end
        mark = match[0][len(groups[0])]
        parts = read_separated(groups, mark if mark in "/:." else "-", self._context(start, end))
        if parts and (unit := self._counter(end))[0].isascii() and unit[0]:
            return [*parts, (unit[1], unit[0])], end + len(unit[0])
        return (parts, end) if parts else None

    def approximate(self, start: int) -> _Found | None:
        """2、3日 and 四五人."""
        if not (match := _NEIGHBOURS.match(self.copy, start)) or self._context(start, start).follows(_YEAR_BEFORE):
            return None
        counter, reading = self._counter(match.end())
        low, high = filter(None, match.groups())
        parts = approximately(low, high, counter, reading) if counter not in ("", "月") else []
        return (parts, match.end() + len(counter)) if parts else None

    def quantity(self, start: int) -> _Found | None:
        if not (match := _NUMBER.match(self.copy, start)):
            return None
        number, end = match["number"], match.end()
        parts = [("マイナス", "")] if match["sign"] else []
        if match["currency"]:
            return [*parts, *quantity(number, _CURRENCIES[match["currency"]])], end
        counter, reading = self._counter(end)
        context = self._context(start, end + len(counter))
        if not counter and _is_code(number, context):
            return [*parts, *as_code([number])], end
        if counter == "分" and (context.follows(_TENTHS_BEFORE) or context.precedes(_TENTHS_AFTER)):
            reading = "ブ"
        is_date = self.copy.endswith(("月", "月の"), 0, start) and not self.copy.endswith(_SPANS_OF_MONTHS, 0, start)
        return [*parts, *quantity(number, counter, reading, is_date)], context.end

    def with_link(self, parts: list[Part], end: int) -> _Found:
        """With a rate after it, and whatever joins it to the next number."""
        if parts[-1][1] and (rate := rate_at(self.copy, end)):
            parts, end = [*parts, (rate[1], rate[0])], end + len(rate[0])
        elif parts[-1][1] and _PER_AMOUNT.match(self.copy, end):
            return [*parts, ("パー", PARTICLE)], end + 1
        if between := _RANGE.match(self.copy, end):
            is_address = parts[-1][1] in ("丁目", "番", "番地") and between[0] not in "~〜"
            return [*parts, NO if is_address else FROM], between.end()
        if (between := _BESIDE.match(self.copy, end)) and (not parts[-1][1] or between[0] == "・"):
            return [*parts, BREAK], between.end()
        return parts, end

    def _counter(self, start: int) -> tuple[str, str]:
        """The spelling and reading of the counter that starts there, if any."""
        for counter, reading in counters_at(self.copy, start):
            end = start + len(counter)
            is_whole = end in self._word_ends or not "ぁ" <= counter[-1] <= "鿿"
            is_whole |= counter == "日" and self.copy[start - 1].isdigit()  # MeCab sees 日朝 in 19日朝
            if is_whole and (counter != "分の" or MAY_HOLD_NUMBERS(self.copy, end, end + 1)):
                return counter, reading
        word = self._word_at.get(start)
        if word and word.reading and word.lexeme.pos.startswith(("名詞-普通名詞", "接尾辞-名詞的")):
            is_counter = "助数詞" in word.lexeme.pos or (word.lexeme.origin == "漢" and len(word.lexeme.surface) == 1)
            if is_counter and word.lexeme.origin != "和" and not word.is_settled:
                return self.copy[start : word.end], word.reading
        return "", ""


def _is_code(number: str, context: Context) -> bool:
    if not (number.isascii() and number.isdigit()) or number.endswith("000"):
        return False
    return len(number) >= 9 or (len(number) >= 3 and context.follows(_CODE_BEFORE))


def _as_words(start: int, end: int, parts: Sequence[Part]) -> list[Spoken]:
    if list(parts) == [("イチ", ""), ("ニチ", "日")]:  # or ツイタチ, as the model chooses
        return [made_up(start, end, "イチニチ", COUNTER, "一日")._replace(is_settled=False)]
    return [
        silence(start, end) if part == BREAK else Spoken(start, end, _as_lexeme(*part), is_settled=True)
        for part in parts
    ]


@lru_cache(maxsize=2**10)
def _as_lexeme(reading: str, label: str) -> Lexeme:
    pos = "助詞-格助詞" if label == PARTICLE else COUNTER if label else NUMBER
    lexeme = made_up(0, 0, reading, pos, label, spelling_of(reading, label)).lexeme
    accent, combination = accent_of(reading, label)
    return lexeme if label == PARTICLE else lexeme.revised(accent=accent or lexeme.accent, combination=combination)


def _without_words(copy: str, words: Sequence[Spoken]) -> str:
    """The text without what is settled, and without the numerals that are part of a word: 一緒, 七海."""
    characters = list(copy)
    for start, end, lexeme, is_settled in words:
        if is_settled:
            characters[start:end] = "〓" * (end - start)
        elif lexeme.pos != NUMBER and _HAS_KANJI_NUMERAL(lexeme.surface) and not _LEXICALISED.fullmatch(lexeme.surface):
            for index in range(start, end):
                if characters[index] in KANJI_NUMERALS and not _after_digit(characters, index):
                    characters[index] = "〓"
    return "".join(characters)


def _after_digit(characters: Sequence[str], index: int) -> bool:
    return index > 0 and characters[index - 1].isdigit() and characters[index] in "百千万億兆"
