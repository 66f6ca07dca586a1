"""What a part of speech lets a word do in a phrase."""

from dataclasses import dataclass
from functools import lru_cache

_NEVER_HEAD = ("助詞", "助動詞", "接続詞", "補助記号", "形状詞-助動詞語幹", "名詞-助動詞語幹", "空白")


@dataclass(frozen=True, slots=True)
class WordClass:
    major: str  # the first level of the part of speech: 名詞, 助詞
    is_number: bool
    is_nominal: bool  # it can head an argument
    is_verbal: bool
    may_head: bool
    may_assist: bool  # いる, in 読んでいる
    takes_assistant: bool  # and the で before it
    takes_light_verb: bool  # 勉強, in 勉強する


@lru_cache(maxsize=2**8)
def word_class(pos: str) -> WordClass:
    return WordClass(
        major=pos.partition("-")[0],
        is_number=pos == "名詞-数詞",
        is_nominal=pos.startswith(("名詞", "代名詞", "接尾辞-名詞的", "記号", "補助記号")),
        is_verbal=pos.startswith(("動詞", "接尾辞-動詞的")),
        may_head=not pos.startswith(_NEVER_HEAD),
        may_assist=pos.startswith(("動詞-非自立可能", "形容詞-非自立可能", "接尾辞-形容詞的", "接尾辞-動詞的")),
        takes_assistant=pos.startswith(("助詞", "助動詞", "動詞", "形容詞", "形状詞-助動詞語幹")),
        takes_light_verb=pos.startswith(("名詞", "接尾辞", "形状詞")),
    )
