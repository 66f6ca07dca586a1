"""What the paper asks of its thesaurus, answered by the word vectors."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.grammar.phrases import CLAUSE, QUANTITY
from kakari.models.vectors.model import NO_ROW, WordVectors

AGENT = "<主体>"
FORMAL_NOUNS = frozenset(
    """こと 事 ところ 所 ため 為 とき 時 際 場合 わけ 訳 はず つもり まま うち 上 うえ 後 あと 前 間 中 たび
    以上 限り 通り とおり""".split()
)
_STAND_INS = {AGENT: "人", CLAUSE: "こと", QUANTITY: "3"}
_AGENTS = "人 私 彼 母 子供 先生 社長 選手 住民 男性 客 友人 田中 太郎 会社 政府 団体".split()
_TIMES = "今日 昨日 朝 今年 今回 現在 当時 時期 最近 夜 週末 翌日".split()
_OF_THE_CLASS = 0.55


class Thesaurus:
    def __init__(self, vectors: WordVectors) -> None:
        self.vectors = vectors
        self.row = lru_cache(maxsize=2**15)(self._row)
        self._agents, self._times = (
            (self.matrix(seeds) @ vectors.matrix.T).max(axis=0) > _OF_THE_CLASS for seeds in (_AGENTS, _TIMES)
        )

    def rows(self, words: Iterable[str]) -> Array:
        return np.fromiter(map(self.row, words), int)

    def matrix(self, words: Iterable[str]) -> Array:
        """(words, dimensions): unit rows, whose products are the paper's sim (equation 1)."""
        return self.vectors.matrix.take(self.rows(words), axis=0)

    def is_agent(self, word: str) -> bool:
        return bool(self._agents[self.row(word)])

    def is_time(self, word: str) -> bool:
        return bool(self._times[self.row(word)])

    def _row(self, word: str) -> int:
        """A word's row of the vectors. A compound that has none is a kind of its last one or two kanji."""
        word = _STAND_INS.get(word, word).removeprefix(QUANTITY)
        ends_in_kanji = word[-1:] >= "一"
        for part in (word, word[-2:], word[-1:]) if ends_in_kanji else (word,):
            row = self.vectors.row(part)
            if row != NO_ROW:
                return row
        return NO_ROW


thesaurus_of = lru_cache(maxsize=2)(Thesaurus)
