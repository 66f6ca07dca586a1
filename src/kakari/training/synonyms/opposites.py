"""Words that share their contexts and yet are no synonyms."""

import re
from collections.abc import Iterable

from kakari.models.grammar.verbs import SURU

_STEM = re.compile("([一-鿿]+)[ぁ-ん]{1,3}")


class Opposites:
    """Antonyms, and transitivity partners such as 上がる and 上げる."""

    def __init__(self, kanji: Iterable[str], words: Iterable[tuple[str, str]] = ()) -> None:
        self.kanji = set(kanji)  # pairs such as 増減, which carry over to words that no lexicon lists
        self._words = set(words)

    def lists(self, one: str, other: str) -> bool:
        """Whether the lexicon itself says so."""
        return (one, other) in self._words or (bare(one), bare(other)) in self._words

    def holds(self, one: str, other: str) -> bool:
        """Whether the lexicon says so, or their spelling does."""
        if self.lists(one, other):
            return True
        one, other = bare(one), bare(other)
        if _share_a_stem(one, other) or _negates(one, other) or _negates(other, one):
            return True
        return any(a + b in self.kanji for a in one if a not in other for b in other if b not in one)


def _negates(one: str, other: str) -> bool:
    return one[0] in "不非無未反" and one[1:] == other


def _share_a_stem(one: str, other: str) -> bool:
    """Whether they are the same kanji with other kana after them."""
    if one[:1] != other[:1]:
        return False
    first, second = _STEM.fullmatch(one), _STEM.fullmatch(other)
    return bool(first and second and first[1] == second[1])


def bare(lemma: str) -> str:
    """A verbal noun without its する, as lexicons list it."""
    return lemma.removesuffix(SURU) if len(lemma) > 3 else lemma
