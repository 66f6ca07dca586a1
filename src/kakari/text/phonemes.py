"""Katakana in Open JTalk's phonemes, as far as JSUT's labels use them."""

from functools import lru_cache

from kakari.text.kana import VOWEL, moras

_VOWELS = dict(zip("アイウエオ", "aiueo", strict=True))
_ROWS = """
    k:カキクケコ g:ガギグゲゴ s:サスセソ sh:シ z:ザズゼゾ j:ジ t:タテト ch:チ ts:ツ d:ダデド n:ナニヌネノ h:ハヒヘホ
    f:フ b:バビブベボ p:パピプペポ m:マミムメモ y:ヤユヨャュョ r:ラリルレロ w:ワヮ v:ヴ
"""
_CONSONANT = {kana: row.split(":")[0] for row in _ROWS.split() for kana in row.split(":")[1]}
_WHOLE = {"ン": "N", "ッ": "cl"}
_PALATAL = {**{plain: f"{plain}y" for plain in "kgnhbpmrdt"}, "sh": "sh", "j": "j", "ch": "ch", "v": "by", "f": "hy"}
_ONE_CONSONANT = frozenset("スィ ズィ ティ ディ トゥ ドゥ".split())


def phonemes(reading: str) -> list[tuple[str, ...]]:
    """Those of each mora. ー repeats the sound before it."""
    found: list[tuple[str, ...]] = []
    for mora in moras(reading):
        if mora[0] == "ー":
            found.append(((found[-1][-1] if found else "a"), *(_of_mora(mora[1:]) if mora[1:] else ())))
        else:
            found.append(_of_mora(mora))
    return found


@lru_cache(maxsize=2**10)
def _of_mora(mora: str) -> tuple[str, ...]:
    """A glide that the set lacks keeps both its vowels: クァ is k-u-a."""
    first, small = mora[0], mora[1:]
    consonant, vowel = _CONSONANT.get(first, ""), _VOWELS.get(VOWEL.get(mora[-1], ""), "")
    if not small:
        return (_WHOLE[first],) if first in _WHOLE else (consonant, vowel) if consonant else (vowel,)
    if small in "ャュョ" or (small == "ェ" and VOWEL.get(first) == "イ"):
        if consonant in _PALATAL or first == "イ":
            return _PALATAL.get(consonant, "y"), vowel
    elif first in "ツフヴ" or mora in _ONE_CONSONANT:
        return consonant, vowel
    elif first == "ウ":
        return "w", vowel
    return *_of_mora(first), *_of_mora(small)
