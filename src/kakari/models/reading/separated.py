"""Numbers with a mark between them. Only the context tells the day 3/4 from the fraction, or a score from a lot."""

import re
from collections.abc import Sequence
from math import gcd
from typing import NamedTuple

from kakari.models.reading.numerals import Part, digit_by_digit, quantity
from kakari.models.reading.units import is_counter_at

PARTICLE, PAUSE = "から", "、"  # the labels of parts that are no number
NO, FROM, BREAK = ("ノ", PARTICLE), ("カラ", PARTICLE), ("", PAUSE)
_VERSUS, _MINUS = ("タイ", "対"), ("ヒク", PARTICLE)
_DAYS_IN_MONTH = (0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_SHORTEST_CODE = 9  # digits, more than a street address has
_REACH = 12  # characters

_DATE_AFTER = re.compile(
    r"""\s?\([月火水木金土日祝] | \s?[月火水木金土日]曜 | [\s、の]*(?: \d\d?[:時] | 午[前後] | [朝昼夜晩] )
    | \s?[~〜] | から | より | まで | 迄 | 以[降前来後] | 付 | 現在 | 時点 | 頃 | ごろ | の(?:予定|予約|会議|日)
    | [にはの]?(?: 発売 | 開[催始店] | 締 | 〆 | 公開 | 更新 | 到着 | 発送 | 出発 | 提出 | 休
               | 生まれ | 伺 | 行[きくい] )""",
    re.VERBOSE,
)
_DATE_BEFORE = re.compile(
    r"(?:日|日[時付程]|期[限間]|納期|[締〆]め?切り?|[来今先]週|次回|[0-9今来昨]年|[~〜])[はがのを、: ]*\Z"
)
_FRACTION_AFTER = re.compile(
    r"""[+×÷=] | 以[上下] | 未満 | 程度 | ほど | [くぐ]らい | ずつ | しか | [量株片玉丁房缶合枚]
    | カップ | サイズ | スケール | インチ | ページ | 拍子 | を占
    | [にへ](?: 減 | 縮 | 増 | 切 | カット | 薄 | 相当 | [す過]ぎ | 満た | な[っりる] | し[たて] | する | 抑 | 落 | 達 )
    | の(?: 確率 | 量 | 大きさ | 長さ | 割合 | 値段 | 価格 | 縮尺 | 模型 | モデル | 人 | サイズ | スケール )""",
    re.VERBOSE,
)
_FRACTION_BEFORE = re.compile(r"(?:[約+×÷=]|およそ|わずか|さじ|匙|縮尺|確率|割合|[体量数額口格積さ来常]の)[はが ]?\Z")
_SCORE = re.compile(
    "[勝敗]|負け|破[っりる]|引き分|試合|スコア|[得同]点|リード|逆転|セット|[前後]半|延長|対戦|ゴール|下し|制し"
)
_PLACE_BEFORE = re.compile(r"(?:[町村区市図表]|丁目|番地|問題?)\s?\Z")
_RATIO = re.compile("比|割合|縮尺|配合")


class Context(NamedTuple):
    text: str
    start: int
    end: int

    def follows(self, pattern: re.Pattern[str]) -> bool:
        return bool(pattern.search(self.text, max(self.start - _REACH, 0), self.start))

    def precedes(self, pattern: re.Pattern[str]) -> bool:
        return bool(pattern.match(self.text, self.end))

    def mentions(self, pattern: re.Pattern[str]) -> bool:
        return bool(pattern.search(self.text, max(self.start - 3 * _REACH, 0), self.end + 3 * _REACH))


def read_separated(groups: Sequence[str], mark: str, context: Context) -> list[Part]:
    """Empty for a range such as 3-5人, whose numbers are read one at a time."""
    return {"/": _slashed, ":": _with_colons, "-": _hyphenated, ".": _dotted}[mark](groups, context)


def as_code(groups: Sequence[str]) -> list[Part]:
    """Digit by digit, as a telephone number."""
    return [part for group in groups for part in [*((digit, "") for digit in digit_by_digit(group)), NO]][:-1]


def _slashed(groups: Sequence[str], context: Context) -> list[Part]:
    if date := _with_year(groups):
        return date
    if len(groups) > 2:
        return _listed(groups, BREAK)
    first, second = map(int, groups)
    if _is_day(first, second) and _means_a_day(groups, context):
        return _counted(groups, "月日")
    if first > second and not context.precedes(_FRACTION_AFTER) and not context.follows(_FRACTION_BEFORE):
        return _listed(groups, BREAK)  # 120/80
    return [*quantity(groups[1], "分の"), *quantity(groups[0])]


def _means_a_day(groups: Sequence[str], context: Context) -> bool:
    month, day = map(int, groups)
    if any(group.startswith("0") for group in groups):
        return True
    has_unit = is_counter_at(context.text, context.end) and not context.precedes(_DATE_AFTER)
    if has_unit or context.precedes(_FRACTION_AFTER) or context.follows(_FRACTION_BEFORE):
        return False
    if context.precedes(_DATE_AFTER) or context.follows(_DATE_BEFORE):
        return True
    if context.text.startswith("に", context.end):
        return True
    is_usual_fraction = month < day and gcd(month, day) == 1 and (day <= 5 or (month == 1 and day in (6, 8, 10)))
    return not is_usual_fraction


def _with_colons(groups: Sequence[str], context: Context) -> list[Part]:
    is_clock = len(groups) <= 3 and all(len(group) == 2 and int(group) < 60 for group in groups[1:])
    is_padded = any(group.startswith("0") and len(group) > 1 for group in groups)
    if is_clock and (is_padded or (int(groups[0]) < 30 and not context.mentions(_RATIO))):
        return _counted(groups, "時分秒" if int(groups[0]) < 30 or len(groups) == 3 else "分秒")
    return _listed(groups, _VERSUS)


def _hyphenated(groups: Sequence[str], context: Context) -> list[Part]:
    if len(groups) == 3 and len(groups[0]) == 4 and (date := _with_year(groups)):
        return date
    lengths = list(map(len, groups))
    has_counter = is_counter_at(context.text, context.end)
    is_range = len(groups) == 2 and int(groups[0]) < int(groups[1]) and not groups[0].startswith("0")
    are_years = lengths == [4, 4] and all(1000 <= int(group) < 2100 for group in groups)
    if is_range and (are_years or (has_counter and not context.follows(_PLACE_BEFORE))):
        return []
    is_telephone = lengths[-1] >= 3 and (groups[0].startswith("0") or min(lengths) >= 3)
    if is_telephone or sum(lengths) >= _SHORTEST_CODE:
        return as_code(groups)
    if context.text.startswith(("=", "+", "×", "÷"), context.end):
        return _listed(groups, _MINUS)
    is_score = len(groups) == 2 and not context.follows(_PLACE_BEFORE)
    return _listed(groups, _VERSUS if is_score and (context.mentions(_SCORE) or "0" in groups) else NO)


def _dotted(groups: Sequence[str], _: Context) -> list[Part]:
    """A date or an IP address. A version number is read as a decimal is."""
    if len(groups) == 4:
        return _listed(groups, ("ドット", PARTICLE))
    return _with_year(groups) if len(groups[0]) == 4 else []


def _with_year(groups: Sequence[str]) -> list[Part]:
    """2024/3/14, 24/03/14 or 2024/3; empty for anything else."""
    year, month, day = [*map(int, groups), 1][:3]
    has_year = 1000 <= year < 3000 or (len(groups[0]) == 2 and len(groups) == 3)
    return _counted(groups, "年月日") if has_year and len(groups) <= 3 and _is_day(month, day) else []


def _is_day(month: int, day: int) -> bool:
    return month < len(_DAYS_IN_MONTH) and 1 <= day <= _DAYS_IN_MONTH[month]


def _counted(groups: Sequence[str], counters: str) -> list[Part]:
    pairs = [(int(group), counter) for group, counter in zip(groups, counters, strict=False)]
    spoken = [pairs[0], *((value, counter) for value, counter in pairs[1:] if value)]
    return [part for value, counter in spoken for part in quantity(str(value), counter, is_date=True)]


def _listed(groups: Sequence[str], between: Part) -> list[Part]:
    return [part for group in groups for part in [*quantity(group), between]][:-1]
