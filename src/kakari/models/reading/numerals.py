"""Numbers as words, and the sound changes where they meet a counter."""

import re
from functools import lru_cache

from kakari.models.reading.units import COUNTERS
from kakari.text.kana import KANJI, as_spelt, moras

Part = tuple[str, str]  # a word's reading, and the counter's spelling if it is or ends in one

KANJI_NUMERALS = "〇零一二三四五六七八九十百千万億兆壱弐参拾何数幾"
_DIGITS = "ゼロ イチ ニ サン ヨン ゴ ロク ナナ ハチ キュー".split()
_SMALL_UNITS = {"千": "セン", "百": "ヒャク", "十": "ジュー"}
_LARGE_UNITS = {"京": "ケー", "兆": "チョー", "億": "オク", "万": "マン"}
_VAGUE = {"何": "ナン", "数": "スー", "幾": "イク"}
_TO_ARABIC = str.maketrans("〇零一二三四五六七八九壱弐参拾・", "00123456789123十.", ",")
_PIECE = re.compile(r"\d+(?:\.\d+)*|.")
_LONGEST_SPOKEN = 20  # digits; more have no name, and are read one by one

_ACCENTS = {  # the others fall after their first mora
    **dict.fromkeys(["サン", "ニー", "ゴー"], 0),
    **dict.fromkeys("イチ ロク ハチ シチ ゴジュー ナナジュー ヒャク ナナヒャク".split(), 2),
    **dict.fromkeys("ロクジュー ハチジュー ニヒャク ゴヒャク".split(), 3),
    **dict.fromkeys(["ロッピャク", "ハッピャク"], 4),
}
_NATIVE = "ヒト フタ ミッ ヨッ イツ ムッ ナナ ヤッ ココノ".split()
_NATIVE_COUNTERS = "口 粒 晩 箱 袋 桁 皿 切れ 部屋 通り 組 束 駅".split()  # ヒト and フタ, then as usual
_DAYS = dict(
    zip(
        [*range(2, 11), 20],
        "フツカ ミッカ ヨッカ イツカ ムイカ ナノカ ヨーカ ココノカ トーカ ハツカ".split(),
        strict=True,
    )
)
_OLDER_DIGITS = {
    **dict.fromkeys(["時", "時間"], ("ヨ", "シチ", "ク")),
    **dict.fromkeys(["年", "年間", "円", "人", "人前", "次"], ("ヨ", "ナナ", "キュー")),
    **dict.fromkeys(["日", "日間"], ("ヨン", "シチ", "ク")),
    "月": ("シ", "シチ", "ク"),
}
_VOICED_AFTER_N = ("本", "杯", "匹", "遍", "票", "俵", "階", "軒", "足", "百", "千")
_SHORTENED = {"イチ": "イッ", "ロク": "ロッ", "ハチ": "ハッ", "ジュー": "ジュッ", "ャク": "ャッ"}
_PLOSIVE, _VOICED = str.maketrans("ハヒフヘホ", "パピプペポ"), str.maketrans("ハヒフヘホカケソセ", "バビブベボガゲゾゼ")


def digit_by_digit(digits: str) -> list[str]:
    """Digits read as in a telephone number, where 2 and 5 are drawn out to two moras like the rest."""
    return [_DIGITS[int(digit)] + "ー" * (digit in "25") for digit in digits]


def number_words(spelling: str) -> list[str]:
    """The reading of 1,234.5, 2万6000 or 三百, with a word for each place."""
    words: list[str] = []
    for piece in _PIECE.findall(spelling.translate(_TO_ARABIC)):
        if piece[0].isdigit():
            words += _decimal_words(piece)
        elif piece in _SMALL_UNITS and words and words[-1] in [*_DIGITS, *_VAGUE.values()]:
            words[-1] = "".join(_meet(words[-1], piece, _SMALL_UNITS[piece]))
        elif piece in _LARGE_UNITS and words:
            words[-1] = "".join(_meet(words[-1], piece, _LARGE_UNITS[piece]))
        else:
            words.append({**_SMALL_UNITS, **_LARGE_UNITS, **_VAGUE}.get(piece, "テン"))
    return words


def _decimal_words(number: str) -> list[str]:
    whole, *fractions = number.split(".")
    if len(whole) > _LONGEST_SPOKEN or (whole[0] == "0" and len(whole) > 1):
        words = digit_by_digit(whole)
    else:
        words = number_words(_in_places(int(whole))) if int(whole) > 9 else [_DIGITS[int(whole)]]
    for fraction in fractions:
        before = {"ゼロ": "レー", "ニ": "ニー", "ゴ": "ゴー"}.get(words[-1], words[-1])
        words[-1:] = ["".join(_meet(before, "点", "テン")), *digit_by_digit(fraction[:-1]), _DIGITS[int(fraction[-1])]]
    return words


def _in_places(value: int) -> str:
    """26000 is 2万6千."""
    spelling = ""
    for group, large in zip(re.findall("....", f"{value:020}"), [*_LARGE_UNITS, ""], strict=True):
        for digit, small in zip(group, [*_SMALL_UNITS, ""], strict=True):
            is_silent_one = digit == "1" and small and not (small == "千" and large and group == "1000")
            spelling += "" if digit == "0" else small if is_silent_one else digit + small
        spelling += large * (group != "0000")
    return spelling


@lru_cache(maxsize=2**10)
def quantity(number: str, counter: str = "", reading: str = "", is_date: bool = False) -> tuple[Part, ...]:
    """A number with its counter. `reading` is the counter's, if that is not the usual one or not in our table."""
    if (number, counter) == ("110", "番"):  # the police
        return ("ヒャク", ""), ("トー", ""), ("バン", counter)
    words = number_words(number)
    words = _counted(words, counter, reading or COUNTERS.get(counter, counter), is_date) if counter else words
    return *((word, "") for word in words[:-1] if word), (words[-1], counter)


def approximately(low: str, high: str, counter: str, reading: str) -> list[Part]:
    """Two or three days, in one word: ニサンニチ. Empty unless the digits follow each other."""
    last, first = (int(digit.translate(_TO_ARABIC)) for digit in (low[-1], high[0]))
    if first != last + 1:
        return []
    *tens, units = number_words(low)
    *words, final = number_words(high)
    is_plain = counter in ("日", "日間", "人") and final != "ヨン"  # not ミッカ or フタリ
    parts = (
        [*((word, "") for word in [*words, final]), (reading, counter)]
        if is_plain
        else quantity(high, counter, reading)
    )
    opening = {"ヨン": "シ", "ナナ": "シチ"}.get(units, units)
    return [*((word, "") for word in tens), (opening + parts[0][0], parts[0][1]), *parts[1:]]


def accent_of(reading: str, counter: str) -> tuple[str, str]:
    """A number word's accent and combination type, as UniDic would give them. Empty where a loanword's will do."""
    length = len(moras(reading))
    if counter:
        return "", "C3" if length <= 2 else "C1"
    if reading.endswith(("セン", "ゼン", "マン", "オク", "チョー")):
        return str(length - 1), "C1"
    return str(_ACCENTS.get(reading, 1)), ""


def spelling_of(reading: str, counter: str) -> str:
    """A number word's reading with its long vowels in kana: ジュー is ジュウ. A unit such as メートル keeps its ー."""
    if counter and not KANJI.search(counter):
        return reading
    return as_spelt(reading.replace("トーカ", "トオカ").replace("トーリ", "トオリ"))


def _counted(words: list[str], counter: str, reading: str, is_date: bool) -> list[str]:
    """The number's words, and last the counter's, unless the two have become one."""
    whole = "".join(words)
    value = _VALUES.get(whole)
    if counter in ("日", "日間"):
        suffix = reading.removeprefix("ニチ")
        if value in _DAYS or (value == 1 and is_date):
            return [_DAYS.get(value or 0, "ツイタチ") + suffix]
        if words[-1] == "ヨン" and value:
            return [*words[:-1], f"ヨッカ{suffix}"]
    if counter == "つ" and value and value < 10:
        return [f"{_NATIVE[value - 1]}ツ"]
    if value in (1, 2) and (counter == "人" or counter in _NATIVE_COUNTERS):
        return [_NATIVE[value - 1] + ("リ" if counter == "人" else reading)]
    if value == 20 and counter in ("歳", "才"):
        return ["ハタチ"]
    older = dict(zip(("ヨン", "ナナ", "キュー"), _OLDER_DIGITS.get(counter, ()), strict=False))
    last = "レー" if whole == "ゼロ" and counter in ("時", "点", "度", "℃") else older.get(words[-1], words[-1])
    return [*words[:-1], *_meet(last, counter, reading)]


def _meet(number: str, counter: str, reading: str) -> tuple[str, str]:
    """イチ and ホン make イッポン; サン and ホン, サンボン."""
    is_loan = not "一" <= counter[-1] <= "鿿" and counter not in ("切れ", "通り")
    row = next((name for name, kana in _ROWS.items() if reading[:1] in kana and reading), "")
    if counter == "十" or (counter == "百" and number == "イチ") or (is_loan and row == "h"):
        return ("" if number == "イチ" and counter in "十百" else number), reading
    ending = next((ending for ending in _SHORTENED if number.endswith(ending)), "")
    rows = "kh" + "p" * (counter != "ページ") if ending in ("ロク", "ャク") else "kstph"
    if row and ending and row in rows and not (is_loan and row == "k" and ending in ("イチ", "ハチ")):
        return number.removesuffix(ending) + _SHORTENED[ending], reading[0].translate(_PLOSIVE) + reading[1:]
    if number.endswith("ン") and counter in _VOICED_AFTER_N and not number.endswith("ヨン"):
        return number, reading[0].translate(_VOICED) + reading[1:]
    if number.endswith("ン") and row == "h" and counter not in (*_VOICED_AFTER_N, *_NATIVE_COUNTERS):
        return number, reading[0].translate(_PLOSIVE) + reading[1:]
    return number, reading


_ROWS = {"k": "カキクケコ", "s": "サシスセソ", "t": "タチツテト", "p": "パピプペポ", "h": "ハヒフヘホ"}
_VALUES = {"".join(number_words(str(value))): value for value in range(1, 32)}
