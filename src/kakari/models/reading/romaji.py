"""Japanese in Latin letters, by Hepburn's system or the schools'."""

import re

_ROWS = """
-:アイウエオ k:カキクケコ s:サシスセソ t:タチツテト n:ナニヌネノ h:ハヒフヘホ m:マミムメモ r:ラリルレロ g:ガギグゲゴ
z:ザジズゼゾ b:バビブベボ p:パピプペポ
"""
_GLIDES = "ky:キ sh:シ sy:シ ch:チ ny:ニ hy:ヒ my:ミ ry:リ gy:ギ j:ジ by:ビ py:ピ"
_OTHERS = "shi:シ chi:チ tsu:ツ fu:フ ji:ジ da:ダ de:デ do:ド ya:ヤ yu:ユ yo:ヨ wa:ワ"


def _pairs(table: str) -> list[list[str]]:
    return [pair.split(":") for pair in table.split()]


_KANA = {
    **{row.strip("-") + vowel: kana for row, five in _pairs(_ROWS) for vowel, kana in zip("aiueo", five, strict=True)},
    **{
        row + vowel: kana + small for row, kana in _pairs(_GLIDES) for vowel, small in zip("auo", "ャュョ", strict=True)
    },
    **dict(_pairs(_OTHERS)),
}
_SYLLABLE = re.compile(
    rf"""
    (?P<plain> {"|".join(sorted(_KANA, key=len, reverse=True))} )
    | (?P<nasal> n'? | m(?=[bmp]) ) | (?P<double> ([kstp])(?=\4) | t(?=ch) ) | (?P<long> - | (?<=o)h(?![aiueoy]) )
    """,
    re.VERBOSE,
)
_MARKS = {"nasal": "ン", "double": "ッ", "long": "ー"}
_LONG_VOWELS = str.maketrans({long: f"{short}-" for long, short in zip("āīūēōâîûêô", "aiueo" * 2, strict=True)})


def from_romaji(word: str) -> str:
    """In katakana; empty unless all of it is romaji."""
    spelt = word.lower().translate(_LONG_VOWELS)
    syllables = list(_SYLLABLE.finditer(spelt))
    if sum(len(syllable[0]) for syllable in syllables) < len(spelt):
        return ""
    return "".join(_KANA.get(syllable[0]) or _MARKS[syllable.lastgroup or ""] for syllable in syllables)


def without_length(reading: str) -> str:
    """What romaji without macrons keeps of a pronunciation: トーキョー is トキョ, but ケーコ is ケイコ."""
    return re.sub("(?<=[エケセテネヘメレゲゼデベペ])ー", "イ", reading).replace("ー", "")
