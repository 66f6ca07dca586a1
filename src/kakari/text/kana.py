"""The scripts, and katakana as sounds."""

import re
from functools import lru_cache

KANJI = re.compile("[一-鿿]")
FULL_WIDTH = {code: code + 0xFEE0 for code in range(ord("!"), ord("~") + 1)}
_MORA = re.compile("[ァ-ヴー][ァィゥェォャュョヮ]?")
_TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
_TO_HIRAGANA = {katakana: hiragana for hiragana, katakana in _TO_KATAKANA.items()}
_ROWS = {
    "ア": "アカサタナハマヤラワガザダバパャァヮ",
    "イ": "イキシチニヒミリギジヂビピィヰ",
    "ウ": "ウクスツヌフムユルグズヅブプュゥヴ",
    "エ": "エケセテネヘメレゲゼデベペェヱ",
    "オ": "オコソトノホモヨロヲゴゾドボポョォ",
}
VOWEL = {kana: vowel for vowel, row in _ROWS.items() for kana in row}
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


@lru_cache(maxsize=1 << 14)
def sounds(reading: str) -> str:
    """One spelling for each sound, to compare readings by: オウ and オー are both オオ."""
    spelt = ""
    for kana in pronounceable(reading):
        before = VOWEL.get(spelt[-1:])
        spelt += before if before and (kana == "ー" or before + kana in ("オウ", "エイ")) else kana
    return spelt
