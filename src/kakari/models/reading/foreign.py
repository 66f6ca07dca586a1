"""Latin letters and symbols."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, lru_cache

from kakari.text.kana import pronounceable

_LETTERS = dict(
    zip(
        "abcdefghijklmnopqrstuvwxyz",
        """
        エー ビー シー ディー イー エフ ジー エイチ アイ ジェー ケー エル エム エヌ オー ピー キュー アール エス
        ティー ユー ブイ ダブリュー エックス ワイ ゼット
        """.split(),
        strict=True,
    )
)
SYMBOLS = dict(
    pair.split("→")
    for pair in """
    %→パーセント &→アンド +→プラス =→イコール ×→カケル ÷→ワル ±→プラスマイナス @→アット ℃→ド °→ド ¥→エン $→ドル
    €→ユーロ £→ポンド 〒→ユービンバンゴー №→ナンバー ℡→デンワ ∞→ムゲンダイ √→ルート ≒→ニアリーイコール
    ≠→ノットイコール ‰→パーミル ㈱→カブシキガイシャ ㈲→ユーゲンガイシャ ㍿→カブシキガイシャ ㎞→キロメートル
    ㎝→センチメートル ㎜→ミリメートル ㎏→キログラム ㎎→ミリグラム ㎖→ミリリットル ㎡→ヘーホーメートル ㏄→シーシー
    ½→ニブンノイチ ¼→ヨンブンノイチ ²→ノニジョー
    """.split()
)
_WORD = re.compile("[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_LONGEST_WORD = 24
_LONGEST_ACRONYM = 3
_VOWELS = re.compile(r"(?:[aeiou]|(?<=.)y)(?:(?<!ii)[aeiouy]){0,2}")
_ONSET = re.compile("[bcfgp]h?[lr]|[dt]h?[rw]|s?[ckpt]h?[lr]?|s[hlmnqw]|shr|[grwz]h|[gk]n|wr|[pt]s|.?")
_CODA = re.compile(r"[rw]?l?[mn]?(?:t?ch|[gpst]h|ck|ght|[cfpx]t|s[kpt]|tz|([bdfgptz])\1|[^jq])?s?")


def read_latin(text: str) -> str:
    """Latin text in katakana, word by word, also within CamelCase."""
    unaccented = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return "".join(map(_read_word, _WORD.findall(unaccented)))


@lru_cache(maxsize=2**12)
def _read_word(word: str) -> str:
    lower = word.lower()
    if _looks_like_a_word(word) and (reading := pronounceable(_transliterator()(lower))):
        return reading
    return "".join(_LETTERS[letter] for letter in lower)


def _looks_like_a_word(word: str) -> bool:
    """Whether to say it, not spell it. A short or capital one needs English syllables: NASA, net; not HTML, usb."""
    is_short, clusters = len(word) <= _LONGEST_ACRONYM, _VOWELS.split(word.lower())
    if not 1 < len(word) <= _LONGEST_WORD or len(clusters) == 1 or (is_short and word.isupper()):
        return False
    if not (is_short or word.isupper()):
        return True
    first, *inner, last = clusters
    return bool(_ONSET.fullmatch(first) and _CODA.fullmatch(last)) and all(0 < len(cluster) < 5 for cluster in inner)


@cache
def _transliterator() -> Callable[[str], str]:
    import e2k

    transliterate: Callable[[str], str] = e2k.C2K(model="turbo")
    return transliterate
