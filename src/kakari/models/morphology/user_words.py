"""A word of the user's own, and the checks that make it one."""

import re
import unicodedata
from typing import NamedTuple

from kakari.models.morphology.user_forms import ADJECTIVE, CONJUGATES, VERB, conjugation_of
from kakari.protocol.errors import unknown_name
from kakari.text.kana import moras, pronounceable, to_katakana
from kakari.text.marked_words import LONGEST_WORD

USER = "user"  # marks the user's words, in a field of UniDic's that we have no other use for
JOINER = "␣"  # for the space inside a word such as Visual Studio, which MeCab would cut at

# Our name for each of UniDic's parts of speech comes first, and then those of MeCab's dictionaries and input methods.
_NAMES = {
    "名詞-固有名詞-一般": "固有名詞 固有一般 固有組織 固有商品 組織 組織名 会社名",
    "名詞-普通名詞-一般": "名詞 普通名詞 一般名詞 代名詞 数 数詞 記号 アルファベット 独立語 単漢字 慣用句 品詞なし",
    "名詞-普通名詞-サ変可能": "サ変名詞 さ変名詞 ざ変名詞 名詞サ変 名詞ザ変 サ変接続 サ変可能 さ変形動名詞 名サ形動",
    "名詞-固有名詞-人名-一般": "人名 固有人名 固有人他 その他の人名",
    "名詞-固有名詞-人名-姓": "姓 固有人姓",
    "名詞-固有名詞-人名-名": "名",
    "名詞-固有名詞-地名-一般": "地名 地域 固有地名 地名その他",
    "形状詞-一般": "形状詞 形容動詞 形容動詞語幹 形動名詞 名詞形動",
    "副詞": "副詞 副詞的名詞",
    "連体詞": "連体詞",
    "接続詞": "接続詞",
    "感動詞-一般": "感動詞 フィラー",
    "接尾辞-名詞的-一般": "接尾辞 接尾 接尾語 接尾一般 接尾人名 接尾地名 姓名接尾語 地名接尾語 助数詞",
    "接頭辞": "接頭辞 接頭詞 接頭語 地名接頭語",
}
PARTS_OF_SPEECH = {name: pos for pos, names in _NAMES.items() for name in [pos, *names.split()]}
_ABBREVIATIONS = ("短縮よみ", "短縮読み", "顔文字", "サジェストのみ", "抑制単語")
_UNPRINTED = str.maketrans("", "", "　\u200d")  # but part of words: the wide space, and what joins emoji
_KANA = re.compile("[ァ-ヶ][ァ-ヶー]{0,199}")
_NOT_SOUNDS = re.compile(r"[\s・:’']")  # Open JTalk marks a devoiced vowel with ’, and a compound's joint with :
_NUCLEUS = re.compile(r"(\d{1,3})(?:\.0+|/\d+|型)?")


class UserWord(NamedTuple):
    surface: str
    reading: str
    accent: int | None
    pos: str
    pronunciation: str
    conjugation_type: str = ""


def user_word(surface: str, reading: str, accent: str = "", pos: str = "", pronunciation: str = "") -> UserWord:
    """From a row's cells. Raises a ValueError that says what is wrong with them."""
    if not 0 < len(surface) <= LONGEST_WORD or not surface.translate(_UNPRINTED).isprintable():
        raise ValueError(f"a word is 1 to {LONGEST_WORD} printable characters")
    if not (kana := as_kana(reading) or as_kana(pronunciation)):
        raise ValueError(f"the reading must be in kana, not {reading[:40]!r}")
    spoken = pronounceable((pronunciation and as_kana(pronunciation)) or kana)
    if CONJUGATES.search(pos):
        kind, ending = conjugation_of(surface, kana, pos)
        kana, spoken = (one.removesuffix(to_katakana(ending)) + to_katakana(ending) for one in (kana, spoken))
        lemma, word_class = surface.removesuffix(ending) + ending, ADJECTIVE if kind == "形容詞" else VERB
        if min(len(lemma), len(kana)) < 2:
            raise ValueError(f"a verb or an adjective is more than its ending: {surface!r}")
        return UserWord(lemma, kana, _nucleus(accent, spoken), word_class, spoken, kind)
    return UserWord(surface, kana, _nucleus(accent, spoken), _part_of_speech(pos), spoken)


def as_kana(reading: str) -> str:
    """In katakana, or empty if it is not a reading."""
    if _KANA.fullmatch(reading):
        return reading
    kana = to_katakana(_NOT_SOUNDS.sub("", unicodedata.normalize("NFKC", reading.replace("う゛", "ゔ"))))
    return kana if _KANA.fullmatch(kana) else ""


def _nucleus(accent: str, spoken: str) -> int | None:
    if not accent:
        return None
    nucleus = _NUCLEUS.fullmatch(unicodedata.normalize("NFKC", accent))
    if not nucleus or int(nucleus[1]) > len(moras(spoken)):
        raise ValueError(f"the accent is 0, or the number of one of {spoken}'s moras, not {accent[:40]!r}")
    return int(nucleus[1])


def _part_of_speech(name: str) -> str:
    if pos := PARTS_OF_SPEECH.get(unicodedata.normalize("NFKC", name) or "固有名詞"):
        return pos
    if name in _ABBREVIATIONS:
        raise ValueError(f"what is typed for a {name} is not how it is read")
    choices = [*(names.split()[0] for names in _NAMES.values()), "動詞", "形容詞"]
    raise ValueError(unknown_name("part of speech", name, choices))
