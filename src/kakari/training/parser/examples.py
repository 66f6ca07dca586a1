"""What the network learns from, and how a treebank's labels become that."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.networks.tokens import TokenEncoder
from kakari.models.parser.features import Layout, lay_out
from kakari.models.parser.outputs import (
    ARC,
    CASES,
    COLUMNS,
    CORE_CASES,
    DEPENDENT_CASE,
    DEPENDENT_FILLS,
    HEAD_CASE,
    HEAD_FILLS,
    REFERENTS,
    RELATION,
    RELATIONS,
)
from kakari.models.parser.subwords import spans_of
from kakari.protocol import Token
from kakari.training.datasets.knp import OPTIONAL, GoldSentence


class Labels(NamedTuple):
    """Probabilities, in the shapes of the network's logits."""

    starts: Array  # (tokens,): that each starts a bunsetsu
    arcs: Array  # (candidate arcs, columns)
    referents: Array  # (bunsetsu, core cases, referents)


class Example(NamedTuple):
    text: str
    spans: Array  # (tokens, 2)
    encoded: Array
    labels: Labels


def gold_example(gold: GoldSentence, tokens: Sequence[Token], encoder: TokenEncoder) -> Example | None:
    """None where a bunsetsu starts inside one of our tokens."""
    spans = spans_of(tokens)
    firsts = np.searchsorted(spans[:, 0], [bunsetsu.start for bunsetsu in gold.bunsetsu])
    cut_in_two = any(
        first and tokens[first - 1]["end"] > b.start for first, b in zip(firsts, gold.bunsetsu, strict=True)
    )
    if cut_in_two or len(set(firsts) - {len(tokens)}) < len(firsts):
        return None
    encoded, is_start = encoder([tokens]), np.isin(np.arange(len(tokens)), firsts)
    return Example(
        gold.text, spans, encoded, _gold_labels(gold, is_start, lay_out(encoded, np.array([len(tokens)]), is_start))
    )


def tree_only(example: Example) -> Example:
    """Without its labels of cases and fillers. A probability of 0 for every option teaches nothing."""
    starts, arcs, referents = example.labels
    of_tree = np.zeros_like(arcs)
    of_tree[:, ARC], of_tree[:, RELATION] = arcs[:, ARC], arcs[:, RELATION]
    return example._replace(labels=Labels(starts, of_tree, np.zeros_like(referents)))


def _gold_labels(gold: GoldSentence, is_start: Array, layout: Layout) -> Labels:
    fillers = [[_filler_shares(gold, index, case) for case in CORE_CASES] for index in range(len(gold.bunsetsu))]
    arcs = np.zeros((len(layout.heads), COLUMNS), np.float16)
    for row, dependent, head in zip(arcs, layout.dependents.tolist(), layout.heads.tolist(), strict=True):
        row[ARC] = gold.bunsetsu[dependent].head == head
        row[RELATION.start + RELATIONS.index(gold.bunsetsu[dependent].relation)] = 1
        for columns, labels in (DEPENDENT_CASE, gold.cases(head, dependent)), (HEAD_CASE, gold.cases(dependent, head)):
            right = [CASES.index(label) for label in labels if label in CASES] or [0]
            row[columns][right] = 1 / len(right)
        row[DEPENDENT_FILLS] = [shares.get(dependent, 0) for shares in fillers[head]]
        row[HEAD_FILLS] = [shares.get(head, 0) for shares in fillers[dependent]]
    referents = [[[shares.get(name, 0) for name in REFERENTS] for shares in by_case] for by_case in fillers]
    return Labels(is_start.astype(np.float16), arcs, np.array(referents, np.float16))


def _filler_shares(gold: GoldSentence, predicate: int, case: str) -> dict[int | str, float]:
    """Of several right fillers, those that say most: one on an arc, then one in the sentence, then a person.

    Empty, so that nothing is learned, where the case is optional or the predicate's own bunsetsu fills it.
    """
    inside, absent = gold.fillers(predicate, case), gold.bunsetsu[predicate].absent.get(case, set())
    if predicate in inside or OPTIONAL in absent:
        return {}
    on_arcs = {i for i in inside if gold.bunsetsu[i].head == predicate or gold.bunsetsu[predicate].head == i}
    best = on_arcs or inside or absent - {"outside"} or absent or {"nothing"}
    return dict.fromkeys(best, 1 / len(best))
