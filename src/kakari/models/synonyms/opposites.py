"""Words that share their contexts and yet are no synonyms."""

import re
from collections.abc import Iterable

_STEM = re.compile("([一-鿿]+)[ぁ-ん]{1,3}")


class Opposites:
    """Antonyms, and transitivity partners such as 上がる and 上げる."""

    def __init__(self, kanji: Iterable[str], words: Iterable[tuple[str, str]] = ()) -> None:
        self.kanji = set(kanji)  # pairs such as 増減, which carry over to words that no lexicon lists
        self._words = set(words)

    def holds(self, one: str, other: str) -> bool:
        if (one, other) in self._words or (one := bare(one), other := bare(other)) in self._words:
            return True
        if (
            one[:1] == other[:1]
            and (stem := _STEM.fullmatch(one))
            and (its := _STEM.fullmatch(other))
            and stem[1] == its[1]
        ):
            return True
        return any(a + b in self.kanji for a in one if a not in other for b in other if b not in one)


def bare(lemma: str) -> str:
    return lemma.removesuffix("する") if len(lemma) > 3 else lemma
