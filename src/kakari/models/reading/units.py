"""What may follow a number: counters, units with their prefixes and powers, and rates."""

import re


def _table(pairs: str) -> dict[str, str]:
    return dict(pair.split(":") for pair in pairs.split())


COUNTERS = _table(
    """
    本:ホン 杯:ハイ 匹:ヒキ 遍:ヘン 票:ヒョー 俵:ヒョー 分:フン 分間:フンカン 分の:ブンノ 発:ハツ 泊:ハク 歩:ホ
    品:ヒン 編:ヘン 敗:ハイ 階:カイ 回:カイ 軒:ケン 件:ケン 足:ソク 個:コ 冊:サツ 歳:サイ 才:サイ 頭:トー 通:ツー
    点:テン 着:チャク 羽:ワ 台:ダイ 枚:マイ 時:ジ 時間:ジカン 月:ガツ 年:ネン 年間:ネンカン 円:エン 人:ニン
    人前:ニンマエ 名:メー 日:ニチ 日間:ニチカン 秒:ビョー 度:ド 割:ワリ 厘:リン 週:シュー 週間:シューカン 世:セー
    世紀:セーキ 位:イ 番:バン 倍:バイ 等:トー 丁目:チョーメ 種:シュ 種類:シュルイ 社:シャ 曲:キョク ヶ月:カゲツ
    ケ月:カゲツ ヵ月:カゲツ カ月:カゲツ か月:カゲツ 箇月:カゲツ ヶ所:カショ カ所:カショ か所:カショ 箇所:カショ
    ヶ国:カコク カ国:カコク か国:カコク 巻:カン 章:ショー 勝:ショー 隻:セキ 艘:ソー 滴:テキ 体:タイ 行:ギョー 話:ワ
    代:ダイ 次:ジ つ:ツ 口:クチ 粒:ツブ 晩:バン 箱:ハコ 袋:フクロ 桁:ケタ 皿:サラ 切れ:キレ 部屋:ヘヤ 通り:トーリ
    組:クミ 束:タバ 駅:エキ
    """
)
_UNITS = _table(
    """
    %:パーセント ℃:ド °C:ド °F:ド °:ド t:トン ℓ:リットル cc:シーシー ha:ヘクタール dB:デシベル ppm:ピーピーエム
    ms:ミリビョー ns:ナノビョー μs:マイクロビョー sec:ビョー min:フン px:ピクセル pt:ポイント rpm:アールピーエム
    mmHg:ミリメートルエイチジー lm:ルーメン lx:ルクス KB:キロバイト Kg:キログラム Km:キロメートル Kcal:キロカロリー
    ㎞:キロメートル ㎝:センチメートル ㎜:ミリメートル ㎏:キログラム ㎎:ミリグラム ㎖:ミリリットル ㏄:シーシー
    ㎡:ヘーホーメートル ㎢:ヘーホーキロメートル ㎠:ヘーホーセンチメートル ㎥:リッポーメートル
    """
)
_PREFIXES = _table("T:テラ G:ギガ M:メガ k:キロ h:ヘクト d:デシ c:センチ m:ミリ μ:マイクロ n:ナノ")
_BASES = _table(
    """
    m:メートル g:グラム L:リットル l:リットル W:ワット Wh:ワットジ V:ボルト A:アンペア Ah:アンペアアワー Hz:ヘルツ
    B:バイト bit:ビット bps:ビーピーエス Pa:パスカル J:ジュール N:ニュートン Ω:オーム cal:カロリー Sv:シーベルト
    Bq:ベクレル mol:モル
    """
)
_NAMES_MORE_OFTEN = ("A", "B", "J", "N")  # class 3A
_UNITS = (
    {base: name for base, name in _BASES.items() if base not in _NAMES_MORE_OFTEN}
    | {prefix + base: first + name for prefix, first in _PREFIXES.items() for base, name in _BASES.items()}
    | {
        length + power: word + _PREFIXES.get(length[:-1], "") + _BASES["m"]
        for length in ("m", "km", "cm", "mm")
        for powers, word in (("²2", "ヘーホー"), ("³3", "リッポー"))
        for power in powers
    }
    | _UNITS
)
_PER_TIME = _table(
    """
    s:マイビョー sec:マイビョー 秒:マイビョー s²:マイビョーマイビョー min:マイフン 分:マイフン h:マイジ 時:マイジ
    時間:マイジ 日:マイニチ 週:マイシュー 月:マイツキ 年:マイトシ
    """
)
_LONGEST, _LONGEST_COUNTER = (max(map(len, table)) for table in (_UNITS, COUNTERS))
_RUNS_ON = re.compile("[0-9A-Za-z]{2}")


def counters_at(copy: str, start: int, table: dict[str, str] | None = None) -> list[tuple[str, str]]:
    """The spelling and reading of each that the text has there, longest first. None is part of a Latin word."""
    found: list[tuple[str, str]] = []
    longest = _LONGEST_COUNTER if "ぁ" <= copy[start : start + 1] <= "鿿" else _LONGEST
    for end in range(min(start + longest, len(copy)), start, -1):
        spelling = copy[start:end]
        reading = table.get(spelling) if table else COUNTERS.get(spelling) or _UNITS.get(spelling)
        if reading and not (_RUNS_ON.match(copy, end - 1) and copy[end].isalpha()):
            found.append((spelling, reading))
    return found


def is_counter_at(copy: str, start: int) -> bool:
    return bool(counters_at(copy, start))


def rate_at(copy: str, start: int) -> tuple[str, str] | None:
    """The spelling and reading of /s, /kg or /人, if the text has one there."""
    if not copy.startswith("/", start):
        return None
    per_time = counters_at(copy, start + 1, _PER_TIME)
    rates = [*per_time, *((spelling, f"パー{name}") for spelling, name in counters_at(copy, start + 1))]
    spelling, reading = max(rates, key=lambda rate: len(rate[0]), default=("", ""))
    runs_on = "一" <= copy[start + 1 + len(spelling) :][:1] <= "鿿" and not spelling.isascii()  # 5円/日本
    return (f"/{spelling}", reading) if spelling and not runs_on else None
