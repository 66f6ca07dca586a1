"""What the network learns from: a treebank's labels, or the averaged opinion of teacher parsers."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array, sigmoid, softmax, starts_of
from kakari.models.core.lookup import StringIndex
from kakari.models.parser.features import TokenEncoder, feature_names, lay_out, token_keys
from kakari.models.parser.model import Parser, by_slot
from kakari.models.parser.scores import ARC, CASES, COLUMNS, DEPENDENT_CASE, HEAD_CASE, RELATION, RELATIONS
from kakari.protocol import Token
from kakari.training.datasets.knp import GoldSentence

_COMMONEST = {"w": 12_000, "a": 2_500, "z": 2_500}  # lemmas, first and last characters


class Example(NamedTuple):
    encoded: Array
    starts: Array  # for each token, the probability that it starts a bunsetsu
    arcs: Array  # for each candidate arc, probabilities in the columns of its logits


def choose_features(sentences: Iterable[Sequence[Token]]) -> StringIndex:
    keys = Counter(key for tokens in sentences for key in token_keys(tokens))
    counts: Counter[str] = Counter()
    for key, count in keys.items():
        for name in feature_names(key):
            counts[name] += count
    chosen: dict[str, list[str]] = {name[0]: [] for name in counts}
    for name, count in counts.most_common():
        if count > 2 and len(chosen[name[0]]) < _COMMONEST.get(name[0], len(counts)):
            chosen[name[0]].append(name)
    return StringIndex.build([*chosen, *(name for names in chosen.values() for name in names)])


def gold_example(gold: GoldSentence, tokens: Sequence[Token], encoder: TokenEncoder) -> Example | None:
    """None where a bunsetsu starts inside one of our tokens."""
    token_starts = np.array([token["start"] for token in tokens])
    firsts = np.searchsorted(token_starts, [bunsetsu.start for bunsetsu in gold.bunsetsu])
    cut_in_two = any(
        first and tokens[first - 1]["end"] > b.start for first, b in zip(firsts, gold.bunsetsu, strict=True)
    )
    if cut_in_two or len(set(firsts) - {len(tokens)}) < len(firsts):
        return None
    encoded, is_start = encoder([tokens]), np.isin(np.arange(len(tokens)), firsts)
    layout = lay_out(encoded, np.array([len(tokens)]), is_start)
    arcs = np.zeros((len(layout.heads), COLUMNS), np.float16)
    for row, dependent, head in zip(arcs, layout.dependents.tolist(), layout.heads.tolist(), strict=True):
        row[ARC] = gold.bunsetsu[dependent].head == head
        row[RELATION.start + RELATIONS.index(gold.bunsetsu[dependent].relation)] = 1
        for columns, labels in (DEPENDENT_CASE, gold.cases(head, dependent)), (HEAD_CASE, gold.cases(dependent, head)):
            right = [CASES.index(label) for label in labels if label in CASES] or [0]
            row[columns][right] = 1 / len(right)
    return Example(encoded, is_start.astype(np.float16), arcs)


def taught_examples(
    sentences: Sequence[Sequence[Token]], teachers: Sequence[Parser], encoder: TokenEncoder
) -> Iterator[Example]:
    """Label one batch. The teachers agree on the bunsetsu first, so that they score the same arcs."""
    lengths = np.array([len(tokens) for tokens in sentences])
    readings = [teacher.network.read_tokens(teacher.encoder(sentences), lengths) for teacher in teachers]
    starts = np.mean([sigmoid(logits) for _, logits in readings], axis=0).astype(np.float16)
    starts[starts_of(lengths)] = 1
    encoded = encoder(sentences)
    layout = lay_out(encoded, lengths, starts > 0.5)
    arcs = np.zeros((len(layout.heads), COLUMNS), np.float32)
    for teacher, (states, _) in zip(teachers, readings, strict=True):
        logits = teacher.network.score_arcs(states, layout)
        arcs[:, ARC] += softmax(by_slot(logits[:, ARC], layout))[layout.dependents, layout.slots]
        for columns in RELATION, DEPENDENT_CASE, HEAD_CASE:
            arcs[:, columns] += softmax(logits[:, columns])
    token_cuts, arc_cuts = starts_of(lengths)[1:], np.searchsorted(layout.dependents, starts_of(layout.sizes)[1:])
    averaged = (arcs / len(teachers)).astype(np.float16)
    return map(Example, np.split(encoded, token_cuts), np.split(starts, token_cuts), np.split(averaged, arc_cuts))
