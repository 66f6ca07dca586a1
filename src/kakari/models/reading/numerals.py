"""Numbers as words, and the sound changes where they meet a counter."""

import re
from itertools import groupby
from operator import itemgetter

_DIGITS = "ゼロ イチ ニ サン ヨン ゴ ロク ナナ ハチ キュー".split()
_SMALL_UNITS = {"千": "セン", "百": "ヒャク", "十": "ジュー"}
_LARGE_UNITS = {"京": "ケー", "兆": "チョー", "億": "オク", "万": "マン"}
_VAGUE = {"何": "ナン", "数": "スー", "幾": "イク"}
_TO_ARABIC = str.maketrans("〇零一二三四五六七八九壱弐参拾・", "00123456789123十.", ",")
_PIECE = re.compile(r"\d+(?:\.\d+)*|.")
_LONGEST_SPOKEN = 20  # digits; more have no name, and are read one by one

_COUNTERS = dict(
    pair.split(":")
    for pair in """
    本:ホン 杯:ハイ 匹:ヒキ 遍:ヘン 票:ヒョー 俵:ヒョー 分:フン 分間:フンカン 分の:ブンノ 発:ハツ 泊:ハク 歩:ホ
    品:ヒン 編:ヘン 敗:ハイ 階:カイ 回:カイ 軒:ケン 件:ケン 足:ソク 個:コ 冊:サツ 歳:サイ 才:サイ 頭:トー 通:ツー
    点:テン 着:チャク 羽:ワ 台:ダイ 枚:マイ 時:ジ 時間:ジカン 月:ガツ 年:ネン 年間:ネンカン 円:エン 人:ニン
    人前:ニンマエ 名:メー 日:ニチ 日間:ニチカン 秒:ビョー 度:ド 割:ワリ 週:シュー 週間:シューカン 世:セー
    世紀:セーキ 位:イ 番:バン 倍:バイ 等:トー 丁目:チョーメ 種:シュ 種類:シュルイ 社:シャ 曲:キョク ヶ月:カゲツ
    ケ月:カゲツ ヵ月:カゲツ カ月:カゲツ か月:カゲツ 箇月:カゲツ ヶ所:カショ カ所:カショ か所:カショ 箇所:カショ
    ヶ国:カコク カ国:カコク か国:カコク 巻:カン 章:ショー 勝:ショー 隻:セキ 艘:ソー 滴:テキ 体:タイ 行:ギョー 話:ワ
    代:ダイ 次:ジ つ:ツ 口:クチ 粒:ツブ 晩:バン 箱:ハコ 袋:フクロ 桁:ケタ 皿:サラ 切れ:キレ 部屋:ヘヤ 通り:トーリ
    組:クミ 束:タバ 駅:エキ %:パーセント ℃:ド °C:ド °:ド km:キロメートル m:メートル cm:センチメートル
    mm:ミリメートル nm:ナノメートル μm:マイクロメートル kg:キログラム g:グラム mg:ミリグラム t:トン L:リットル
    l:リットル ℓ:リットル ml:ミリリットル mL:ミリリットル cc:シーシー ha:ヘクタール m²:ヘーホーメートル
    km²:ヘーホーキロメートル m³:リッポーメートル km/h:キロメートルマイジ m/s:メートルマイビョー kcal:キロカロリー
    W:ワット kW:キロワット kWh:キロワットジ V:ボルト Hz:ヘルツ kHz:キロヘルツ MHz:メガヘルツ GHz:ギガヘルツ
    KB:キロバイト MB:メガバイト GB:ギガバイト TB:テラバイト dB:デシベル hPa:ヘクトパスカル ppm:ピーピーエム
    ms:ミリビョー ㎞:キロメートル ㎝:センチメートル ㎜:ミリメートル ㎏:キログラム ㎎:ミリグラム ㎖:ミリリットル
    ㎡:ヘーホーメートル ㏄:シーシー
    """.split()
)
COUNTERS_BY_INITIAL = {  # longest first
    initial: sorted(counters, key=len, reverse=True) for initial, counters in groupby(sorted(_COUNTERS), itemgetter(0))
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


def counted(words: list[str], counter: str, reading: str = "", is_date: bool = False) -> list[str]:
    """The number's words, and last the counter's, unless the two have become one.

    `reading` is for a counter that is not in our table.
    """
    reading, whole = _COUNTERS.get(counter, reading), "".join(words)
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
