"""Carry a treebank's tree over to our tokens, which are cut a little differently."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from kakari.models.ud.model import LEADER, Tag
from kakari.protocol import Token
from kakari.training.datasets.conllu import GoldTree


class Projected(NamedTuple):
    upos: str
    head: int  # a token's index, or -1
    deprel: str
    leads: bool

    @property
    def tag(self) -> Tag:
        return Tag(self.upos, LEADER if self.leads else self.deprel)


def project(gold: GoldTree, tokens: Sequence[Token]) -> list[Projected]:
    """A token that joins words stands for the one whose head is outside it.

    Of a word that we cut up, a leader's last piece stands for it, and the others are `compound`; a follower's first
    does, and the others are `fixed`.
    """
    token_starts, word_starts = [token["start"] for token in tokens], [word.start for word in gold.words]
    bearers = [
        max(bisect_right(token_starts, word.start if 0 <= word.head < index else word.end - 1) - 1, 0)
        for index, word in enumerate(gold.words)
    ]
    found: dict[int, tuple[str, int, str]] = {}
    for word, bearer in zip(gold.words, bearers, strict=True):
        head = bearers[word.head] if word.head >= 0 else -1
        if head != bearer:
            found.setdefault(bearer, (word.upos, head, word.deprel))
    projected = []
    for index, start in enumerate(token_starts):
        within = bisect_right(word_starts, start) - 1
        as_a_piece = gold.words[within].upos, bearers[within], "fixed" if bearers[within] < index else "compound"
        upos, head, deprel = found.get(index, as_a_piece)
        projected.append(Projected(upos, head, deprel, leads=not 0 <= head < index))
    return projected
