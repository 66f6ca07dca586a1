"""Signs and single characters that UniDic has no reading for."""

import re
import unicodedata
from collections.abc import Iterator

from kakari.models.reading.words import Spoken, made_up, silence

SYMBOLS = dict(
    pair.split("→")
    for pair in """
    %→パーセント &→アンド +→プラス =→イコール ×→カケル ÷→ワル ±→プラスマイナス @→アット ℃→ド °→ド ¥→エン $→ドル
    €→ユーロ £→ポンド 〒→ユービンバンゴー №→ナンバー ℡→デンワ ∞→ムゲンダイ √→ルート ≒→ニアリーイコール
    ≠→ノットイコール ‰→パーミル ㈱→カブシキガイシャ ㈲→ユーゲンガイシャ ㍿→カブシキガイシャ ㎞→キロメートル
    ㎝→センチメートル ㎜→ミリメートル ㎏→キログラム ㎎→ミリグラム ㎖→ミリリットル ㎡→ヘーホーメートル ㏄→シーシー
    ½→ニブンノイチ ¼→ヨンブンノイチ ²→ノニジョー ³→ノサンジョー
    """.split()
)
_DAYS = "月火水木金土日"
_SHORT_FOR = dict(zip(f"{_DAYS}祝株有", "ゲツ カ スイ モク キン ド ニチ シュク カブシキ ユウゲン".split(), strict=True))
_ABBREVIATION = re.compile(
    rf"""
    (?<=[0-9日一二三四五六七八九十])\ ?\( (?P<day> [{_DAYS}] ) (?: [・/]? (?P<holiday> 祝日? ) )? \)
    | \( (?P<company> [株有] ) \)
    | (?<![0-9一-鿿])
      (?P<days> [{_DAYS}] (?: [~〜-] [{_DAYS}] | (?: ・?[{_DAYS}] ){{2,6}} | ・[{_DAYS}] ) 祝? ) (?![一-鿿])
    """,
    re.VERBOSE,
)
MAY_ABBREVIATE = re.compile(f"[(（][{_DAYS}株有]|[{_DAYS}][~〜～・{_DAYS}-]").search


def abbreviations(copy: str) -> Iterator[list[Spoken]]:
    """The words of each (金), 月〜金, 火木土 or (株). `copy` is the text in half-width letters."""
    for match in _ABBREVIATION.finditer(copy):
        if match["days"]:
            yield from _days(match)
        elif day := match["day"]:
            start, end = match.span("day")
            holiday = [_word(*match.span("holiday"), "シュクジツ")] if match["holiday"] else []
            yield [silence(match.start(), start, ""), _word(start, end, f"{_SHORT_FOR[day]}ヨウビ"), *holiday]
        else:
            yield [_word(*match.span(), f"{_SHORT_FOR[match['company']]}ガイシャ")]


def _days(match: re.Match[str]) -> Iterator[list[Spoken]]:
    """In the week's order, or they are things: 火・水・木 are, but 水・火 and 日・月 may not be."""
    order = [_DAYS.index(day) for day in match[0] if day in _DAYS]
    is_range = match[0][1] in "~〜-"
    if is_range or order == sorted(set(order)):
        readings = _SHORT_FOR | dict.fromkeys("~〜-", "カラ")
        places = enumerate(match[0], match.start())
        yield [_word(place, place + 1, readings[sign]) for place, sign in places if sign in readings]


def _word(start: int, end: int, kana: str) -> Spoken:
    return made_up(start, end, kana.replace("ヨウ", "ヨー").replace("ユウ", "ユー"), kana=kana)


def enclosed_number(character: str) -> str:
    """The digits of ❸, ⑫, ⒊ or Ⅳ; empty for anything else."""
    value = unicodedata.numeric(character, -1) if len(character) == 1 else -1
    is_number = value >= 0 and value == int(value) and unicodedata.category(character).startswith("N")
    return str(int(value)) if is_number else ""
