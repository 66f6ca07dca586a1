"""Conjugate verbs and adjectives, given UniDic's name for their type."""

from typing import NamedTuple


class Paradigm(NamedTuple):
    """Each stem by what follows it."""

    plain: str  # 書く
    negative: str  # 書か-ない
    passive: str  # 書か-れる, 見-られる
    continuative: str  # 書き-ます
    euphonic: str  # 書い-た
    conditional: str  # 書け-ば
    imperative: str  # 書け
    volitional: str  # 書こう
    is_voiced: bool = False  # 読ん-だ, not 読ん-た
    takes_ra: bool = False  # られる and させる, not れる and せる


# A godan verb's endings in the vowels a, i, e and o, then before た.
_GODAN = {
    "う": "わいえおっ",
    "く": "かきけこい",
    "ぐ": "がぎげごい",
    "す": "さしせそし",
    "つ": "たちてとっ",
    "ぬ": "なにねのん",
    "ぶ": "ばびべぼん",
    "む": "まみめもん",
    "る": "らりれろっ",
}
_GOING = ("行く", "逝く", "往く")
_KEEPS_U = ("問う", "請う", "乞う", "恋う")
_HONORIFIC = ("くださる", "下さる", "なさる", "いらっしゃる", "おっしゃる", "仰る", "ござる")


def paradigm(lemma: str, conjugation_type: str) -> Paradigm | None:
    """None for a classical type, or a lemma that is not of this type."""
    if conjugation_type.startswith("五段") and lemma[-1:] in _GODAN:
        return _godan(lemma)
    if conjugation_type.startswith(("上一段", "下一段")) and lemma.endswith("る"):
        stem = lemma[:-1]
        imperative = stem if lemma in ("くれる", "呉れる") else f"{stem}ろ"
        return Paradigm(lemma, stem, stem, stem, stem, f"{stem}れ", imperative, f"{stem}よう", takes_ra=True)
    if conjugation_type == "カ行変格" and lemma.endswith(("くる", "来る")):
        ko, ki = (lemma[:-2] + kana if lemma[-2] == "く" else lemma[:-1] for kana in "こき")
        return Paradigm(lemma, ko, ko, ki, ki, f"{lemma[:-1]}れ", f"{ko}い", f"{ko}よう", takes_ra=True)
    if conjugation_type == "サ行変格" and lemma.endswith(("する", "ずる")):
        return _suru(lemma)
    if conjugation_type == "形容詞" and lemma.endswith("い"):
        stem = f"{lemma[:-2]}よ" if lemma in ("いい", "かっこいい", "格好いい") else lemma[:-1]
        return Paradigm(lemma, f"{stem}く", "", f"{stem}く", f"{stem}かっ", f"{stem}けれ", "", f"{stem}かろう")
    return None


def _godan(lemma: str) -> Paradigm:
    a, i, e, o, euphonic = (lemma[:-1] + ending for ending in _GODAN[lemma[-1]])
    if lemma.endswith((*_GOING, "ていく", "てゆく", "でいく")) or lemma in ("いく", "ゆく", "てく"):
        euphonic = f"{lemma[:-1]}っ".replace("ゆっ", "いっ")
    elif lemma in _KEEPS_U:
        euphonic = lemma
    imperative = e
    if lemma.endswith(_HONORIFIC):
        i = imperative = f"{lemma[:-1]}い"
    negative = "" if lemma in ("ある", "有る", "在る") else a  # its negative is plain ない
    return Paradigm(lemma, negative, a, i, euphonic, e, imperative, f"{o}う", is_voiced=lemma[-1] in "ぐぬぶむ")


def _suru(lemma: str) -> Paradigm:
    root, conditional = lemma[:-2], f"{lemma[:-1]}れ"
    if lemma.endswith("ずる"):
        ji = f"{root}じ"
        return Paradigm(lemma, ji, ji, ji, ji, conditional, f"{ji}ろ", f"{ji}よう", takes_ra=True)
    shi, sa = f"{root}し", f"{root}さ"
    if len(root) == 1 and root in "愛訳略属適害託有要課期解辞熟":  # these lean on their godan twins: 愛さない
        return Paradigm(lemma, sa, sa, shi, shi, conditional, f"{root}せ", f"{root}そう")
    return Paradigm(lemma, shi, sa, shi, shi, conditional, f"{shi}ろ", f"{shi}よう")
