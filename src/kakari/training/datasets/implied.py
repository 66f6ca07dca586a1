"""What a treebank's labels imply: coordinations, and the cases that no particle shows."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from kakari.models.grammar.conjuncts import ConjunctPair, conjunct_pairs
from kakari.training.datasets.knp import GoldBunsetsu, GoldSentence

SCORED_CASES = frozenset({"ガ", "ヲ", "ニ", "ガ2", "外の関係", "デ", "ト", "カラ", "ヘ", "ヨリ", "マデ", "時間"})


class HiddenCase(NamedTuple):
    kind: Literal["topic", "relative"]
    predicate: int
    argument: int
    labels: set[str]


def gold_conjunct_pairs(gold: GoldSentence) -> list[ConjunctPair]:
    return conjunct_pairs([b.head for b in gold.bunsetsu], [b.relation for b in gold.bunsetsu])


def hidden_cases(gold: GoldSentence) -> Iterator[HiddenCase]:
    for index, dependent in enumerate(gold.bunsetsu):
        if (
            dependent.relation != "dependency"
            or dependent.is_partial
            or not index < dependent.head < len(gold.bunsetsu)
        ):
            continue
        head = gold.bunsetsu[dependent.head]
        if _is_topic(dependent) and _is_predicate(head):
            found = HiddenCase("topic", dependent.head, index, set())
        elif _is_predicate(dependent) and _is_noun(head):
            found = HiddenCase("relative", index, dependent.head, set())
        else:
            continue
        if labels := gold.cases(found.predicate, found.argument) & SCORED_CASES:
            yield found._replace(labels=labels)


def _is_predicate(bunsetsu: GoldBunsetsu) -> bool:
    return any(morpheme.pos in ("動詞", "形容詞", "判定詞") for morpheme in bunsetsu.morphemes)


def _is_noun(bunsetsu: GoldBunsetsu) -> bool:
    return any(morpheme.pos == "名詞" or morpheme.subclass == "名詞形態指示詞" for morpheme in bunsetsu.morphemes)


def _is_topic(bunsetsu: GoldBunsetsu) -> bool:
    words = [morpheme for morpheme in bunsetsu.morphemes if morpheme.pos != "特殊"]
    if not words or words[-1].surface not in ("は", "も") or words[-1].pos != "助詞":
        return False
    return _is_noun(bunsetsu) and not _is_predicate(bunsetsu) and all(word.subclass != "格助詞" for word in words)
