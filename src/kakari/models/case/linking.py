"""The arguments that the tree alone does not show: unmarked relative clauses, and those that conjuncts share."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import softmax
from kakari.models.grammar.links import Link
from kakari.models.grammar.phrases import Phrase
from kakari.models.parser.scores import ParseScores
from kakari.protocol import Bunsetsu, Coordination, FunctionalExpression, Token

# How sure the parser must be that a pair has a case at all.
_SHARED_FROM_OUTSIDE, _SHARED_FROM_INSIDE, _MODIFIES = 0.05, 0.5, 0.3


class Linked(NamedTuple):
    """A sentence, as case analysis needs it. The functions here add to its `links`."""

    text: str
    tokens: Sequence[Token]
    expressions: Sequence[FunctionalExpression]
    bunsetsu: Sequence[Bunsetsu]
    phrases: Sequence[Phrase]
    links: dict[int, list[Link]]
    coordinations: Sequence[Coordination]
    scores: ParseScores | None


def add_predicted_links(sentences: Sequence[Linked]) -> None:
    """Add the relative clauses that do not look it, which only the parser can tell: 最新の事例 against 日本の事例."""
    pairs, logits = [], []
    for sentence in sentences:
        for index, head in _possible_modifiers(sentence.bunsetsu, sentence.phrases):
            own = sentence.scores.case_logits(index, head) if sentence.scores else None
            if own is not None:
                pairs.append((sentence.links, index, head))
                logits.append(own)
    if not pairs:
        return
    probabilities = softmax(np.array(logits))  # (pairs, cases), of which the first is no case
    no_case, best_case = probabilities[:, 0], probabilities[:, 1:].max(axis=1)
    is_predicted = (1 - no_case > _MODIFIES) & (best_case > no_case / 20)
    for links, index, head in compress(pairs, is_predicted.tolist()):
        link = Link(head, "relative", None, None, index)
        if link not in links.setdefault(index, []):
            links[index].append(link)


def _possible_modifiers(bunsetsu: Sequence[Bunsetsu], phrases: Sequence[Phrase]) -> Iterator[tuple[int, int]]:
    for index, (unit, phrase) in enumerate(zip(bunsetsu, phrases, strict=True)):
        head = unit["head"]
        if head > 0 and unit["relation"] == "dependency":
            if phrase.is_adnominal:
                if not (phrase.predicate and phrases[head].is_noun):  # that one is linked already
                    yield index, head
            elif phrase.marker in ("", "の"):
                yield index, head


def add_shared_links(sentence: Linked, scores: ParseScores | None) -> None:
    """Give conjuncts the arguments that they share, in cases that they have not filled themselves."""
    links = sentence.links
    for predicate, link in list(_shared_links(links, sentence.coordinations, scores)):
        if not link.case or all(other.case != link.case for other in links[predicate]):
            links[predicate].append(link)


def _shared_links(
    links: dict[int, list[Link]], coordinations: Sequence[Coordination], scores: ParseScores | None
) -> Iterator[tuple[int, Link]]:
    """What hangs on a coordination from outside belongs to every conjunct; what is inside one may serve the next."""
    for coordination in coordinations:
        conjuncts = coordination["conjuncts"]
        start, end = conjuncts[0][0], conjuncts[-1][1]
        heads = [last for _, last in conjuncts if last in links]
        outside = [link for link in links.get(end, ()) if not start <= link.argument < heads[-1]]
        for place, predicate in enumerate(heads):
            offers = []
            if predicate != heads[-1]:
                offers += [link for link in outside if _has_case(predicate, link, scores, _SHARED_FROM_OUTSIDE, True)]
            if place > 0:
                inside = links[heads[place - 1]]
                offers += [link for link in inside if _has_case(predicate, link, scores, _SHARED_FROM_INSIDE, False)]
            for link in offers:
                if all(other.argument != link.argument for other in links[predicate]):
                    yield predicate, link._replace(through=-1)


def _has_case(predicate: int, link: Link, scores: ParseScores | None, least: float, if_unknown: bool) -> bool:
    """Whether the parser gives more than `least` to the pair's having some case."""
    logits = scores.case_logits(predicate, link.argument) if scores and link.argument != predicate else None
    return if_unknown if logits is None else bool(1 - softmax(logits)[0] > least)
