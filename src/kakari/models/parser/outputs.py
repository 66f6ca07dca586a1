"""What the network's outputs mean."""

from typing import NamedTuple, get_args

from kakari.models.core.arrays import Array
from kakari.models.grammar.cases import DE, GA, GA2, HE, KARA, MADE, NI, OUTER, TIME, TO, WO, YORI
from kakari.protocol.sentence import Relation

RELATIONS: tuple[Relation, ...] = get_args(Relation)
COORDINATION = RELATIONS.index("coordination")
NO_CASE = ""
CASES = (
    *(NO_CASE, GA, WO, NI, DE, TO, KARA, HE, YORI, MADE, TIME, GA2, OUTER),
    *("ニツイテ", "ニヨッテ", "ニオイテ", "トシテ", "ニカンシテ", "ニタイシテ", "ニトッテ"),
)
CORE_CASES = (GA, WO, NI)  # those whose filler is looked for anywhere
REFERENTS = ("nothing", "writer", "reader", "outside")  # what fills one, if no bunsetsu does

# The columns of a candidate arc's logits. Format 1 ends before those of fillers.
ARC = 0
RELATION = slice(1, 1 + len(RELATIONS))
DEPENDENT_CASE = slice(RELATION.stop, RELATION.stop + len(CASES))  # 本を → 読む
HEAD_CASE = slice(DEPENDENT_CASE.stop, DEPENDENT_CASE.stop + len(CASES))  # 読んだ → 本
DEPENDENT_FILLS = slice(HEAD_CASE.stop, HEAD_CASE.stop + len(CORE_CASES))  # whether or not the arc is in the tree
HEAD_FILLS = slice(DEPENDENT_FILLS.stop, DEPENDENT_FILLS.stop + len(CORE_CASES))
COLUMNS = HEAD_FILLS.stop
IMPOSSIBLE = -1e4


class Logits(NamedTuple):
    arcs: Array  # (candidate arcs, columns)
    referents: Array | None  # (bunsetsu, core cases, referents); None from a network that learned no fillers
