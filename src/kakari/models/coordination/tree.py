"""Make the dependency tree say what the coordinations say."""

from collections.abc import Sequence
from itertools import pairwise

from kakari.models.coordination.arcs import ArcEvidence
from kakari.models.grammar.conjuncts import conjunct_pairs
from kakari.models.parser.decoding import arc_scores, best_tree
from kakari.protocol import Bunsetsu

_FORBIDDEN = -1e6


def revise_tree(bunsetsu: Sequence[Bunsetsu], lists: Sequence[Sequence[range]], arcs: ArcEvidence) -> None:
    """Each conjunct becomes one subtree, whose head depends on the next one's; no other arc is a coordination."""
    pairs = [(one.start, one[-1], other[-1]) for conjuncts in lists for one, other in pairwise(conjuncts)]
    heads = [unit["head"] for unit in bunsetsu]
    if set(pairs) == set(conjunct_pairs(heads, [unit["relation"] for unit in bunsetsu])):
        return
    scores = arc_scores(arcs.without_coordination())
    for first, left, _ in pairs:
        scores[:first, first : left + 1] = _FORBIDDEN  # what stands before modifies them all, through the last
        scores[first:left, left + 1 :] = _FORBIDDEN
    for _, left, right in pairs:
        scores[left], scores[left, right] = _FORBIDDEN, 0
    lefts = {left for _, left, _ in pairs}
    for index, (unit, head) in enumerate(zip(bunsetsu, best_tree(scores), strict=True)):
        if index in lefts:
            unit["relation"] = "coordination"
        elif unit["relation"] == "coordination" or head != unit["head"]:
            unit["relation"] = "dependency"
        unit["head"] = head
