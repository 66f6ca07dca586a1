"""A user's verbs and adjectives: their conjugation type, and each of their forms, as UniDic names them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from kakari.text.conjugation import paradigm
from kakari.text.kana import VOWEL, to_hiragana, to_katakana

VERB, ADJECTIVE = "動詞-一般", "形容詞-一般"
CONJUGATES = re.compile("^動詞|^形容詞|[五一四]段|[カサザ]変動詞")
_GODAN_ROWS = dict(zip("うくぐすつぬぶむる", "ワア カ ガ サ タ ナ バ マ ラ".split(), strict=True))
_ROW_OF = {
    kana: row[0]
    for row in "アイエ カキケ ガギゲ サセ ザジゼ タチテ ダデ ナニネ ハヒヘ バビベ マミメ ラリレ".split()
    for kana in row[1:]
}
_EUPHONIC = {"っ": "連用形-促音便", "ん": "連用形-撥音便", "い": "連用形-イ音便"}


class Form(NamedTuple):
    name: str
    ending: str  # in place of the dictionary form's last kana
    modification: str = ""  # of its accent


def conjugation_of(surface: str, kana: str, name: str) -> tuple[str, str]:
    """The type, and the last kana of the dictionary form, which an input method may leave off.

    `name` is 動詞, 形容詞, or any tool's name for a type: 五段, ラ行五段, 一段動詞, 五段・カ行イ音便.
    """
    if re.search("[カサザ]変|変格|四段|二段", name):
        raise ValueError(
            f"of verbs, only godan and ichidan ones can be added, not {name[:40]}; for 〜する, add a サ変名詞"
        )
    if name.startswith("形容詞"):
        return "形容詞", "い"
    named_row = [ending for ending, row in _GODAN_ROWS.items() if re.search(f"[{row}]行", name)]
    ending = "る" if "一段" in name else named_row[0] if named_row else to_hiragana(surface[-1])
    if ending not in _GODAN_ROWS:
        raise ValueError(f"write a verb in its dictionary form, with its last kana: {surface[:40]!r}")
    before = kana.removesuffix(to_katakana(ending))[-1:]
    may_be_ichidan = ending == "る" and before in _ROW_OF
    if "一段" in name and not may_be_ichidan:
        raise ValueError(f"an ichidan verb ends in -iru or -eru, not {kana[:40]}")
    if (
        "五段" in name or not may_be_ichidan or ("一段" not in name and surface[-2:-1] == before)
    ):  # ミスる, ディスる, キメる
        return f"五段-{_GODAN_ROWS[ending]}行", ending
    return f"{'上' if VOWEL[before] == 'イ' else '下'}一段-{_ROW_OF[before]}行", ending


def forms_of(lemma: str, conjugation_type: str) -> Iterator[Form]:
    stems, cut = paradigm(lemma, conjugation_type), len(lemma) - 1
    assert stems, "`conjugation_of` gives only types that have a paradigm"
    yield from (Form(name, lemma[cut:]) for name in ("終止形-一般", "連体形-一般"))
    yield Form("意志推量形", stems.volitional[cut:], "M1@1")
    if conjugation_type == "形容詞":
        yield Form("語幹-一般", "", "M4@1")
        yield Form("連用形-一般", stems.continuative[cut:])
        yield Form("連用形-促音便", stems.euphonic[cut:], "M2@2")
        yield Form("仮定形-一般", stems.conditional[cut:], "M2@2")
        return
    modification = "M4@1" * stems.takes_ra
    yield Form("未然形-一般", stems.negative[cut:], modification)
    yield Form("連用形-一般", stems.continuative[cut:], modification)
    yield Form("仮定形-一般", stems.conditional[cut:])
    yield Form("命令形", stems.imperative[cut:])
    if stems.euphonic != stems.continuative and stems.euphonic[-1] in _EUPHONIC:
        yield Form(_EUPHONIC[stems.euphonic[-1]], stems.euphonic[cut:])
