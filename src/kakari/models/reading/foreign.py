"""Latin letters and symbols."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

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
_LONGEST_ACRONYM = 3  # a longer one is read as a word if it looks like one: NASA, but not HTML


def read_latin(text: str) -> str:
    """Word by word, also within CamelCase."""
    unaccented = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return "".join(map(_read_word, _WORD.findall(unaccented)))


@lru_cache(maxsize=1 << 12)
def _read_word(word: str) -> str:
    lower = word.lower()
    if 1 < len(word) <= _LONGEST_WORD and not (word.isupper() and len(word) <= _LONGEST_ACRONYM):
        looks_like_a_word, transliterate = _english()
        if looks_like_a_word(lower) and (reading := pronounceable(transliterate(lower))):
            return reading
    return "".join(_LETTERS[letter] for letter in lower)


@cache
def _english() -> tuple[Any, Any]:
    """Loaded at the first Latin word, since it takes as long as all our own models."""
    import e2k

    return e2k.NGram(), e2k.C2K()
