"""The scripts, and katakana as sounds."""

import re
from functools import lru_cache

KANJI = re.compile("[一-鿿]")
FULL_WIDTH = {code: code + 0xFEE0 for code in range(ord("!"), ord("~") + 1)}
_MORA = re.compile("[ァ-ヴー][ァィゥェォャュョヮ]?")
_TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
_TO_HIRAGANA = {katakana: hiragana for hiragana, katakana in _TO_KATAKANA.items()}
_HIRAGANA = "".join(map(chr, _TO_KATAKANA))
_BROKEN_MORA = re.compile("ー(?=[ィェォ])")  # the ウ of ソフトウェア lengthens nothing
_ROWS = {
    "ア": "アカサタナハマヤラワガザダバパャァヮ",
    "イ": "イキシチニヒミリギジヂビピィヰ",
    "ウ": "ウクスツヌフムユルグズヅブプュゥヴ",
    "エ": "エケセテネヘメレゲゼデベペェヱ",
    "オ": "オコソトノホモヨロヲゴゾドボポョォ",
}
VOWEL = {kana: vowel for vowel, row in _ROWS.items() for kana in row}
_LENGTHENER = dict(zip("アイウエオ", "アイウイウ", strict=True))
_SAME_SOUND = str.maketrans("ヲヅヂヰヱヵヶ", "オズジイエカケ")
_VOICE = str.maketrans("カキクケコサシスセソタチツテトハヒフヘホ", "ガギグゲゴザジズゼゾダジズデドバビブベボ")


def to_katakana(text: str) -> str:
    return text.translate(_TO_KATAKANA)


def to_hiragana(text: str) -> str:
    return text.translate(_TO_HIRAGANA)


def pronounceable(kana: str) -> str:
    """In katakana, with one letter for each sound and nothing else."""
    return re.sub("[^ァ-ヴー]", "", to_katakana(kana).translate(_SAME_SOUND))


def moras(reading: str) -> list[str]:
    return _MORA.findall(reading)


def voiced(reading: str) -> str:
    return reading[:1].translate(_VOICE) + reading[1:]


def lengthened(kana: str) -> str:
    """As it is spoken, if its vowels belong to one word: トウキョウ is トーキョー."""
    spoken = ""
    for letter in pronounceable(kana):
        is_long = VOWEL.get(spoken[-1:], "") + letter in ("アア", "ウウ", "エイ", "エエ", "オウ", "オオ")
        spoken += "ー" if is_long else letter
    return _BROKEN_MORA.sub("ウ", spoken)


def as_spelt(reading: str) -> str:
    """The other way, for a word of Chinese origin: ジュー is ジュウ, and メー is メイ."""
    return re.sub("(.)ー", lambda long: long[1] + _LENGTHENER.get(VOWEL.get(long[1], ""), "ー"), reading)


def stem(spelling: str, kana: str) -> str:
    """A word's reading without the kana that its spelling ends in: 選ぶ and 選ん have エラ."""
    ending = len(spelling) - len(spelling.rstrip(_HIRAGANA))
    return kana[: len(kana) - ending]


@lru_cache(maxsize=1 << 14)
def sounds(reading: str) -> str:
    """One spelling for each sound, to compare readings by: オウ and オー are both オオ."""
    spelt = ""
    for kana in pronounceable(reading):
        before = VOWEL.get(spelt[-1:])
        spelt += before if before and (kana == "ー" or before + kana in ("オウ", "エイ")) else kana
    return spelt
