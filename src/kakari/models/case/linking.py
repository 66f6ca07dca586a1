"""The arguments that the tree alone does not show: unmarked relative clauses, and those that conjuncts share."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import softmax
from kakari.models.grammar.links import Link
from kakari.models.grammar.phrases import Phrase
from kakari.models.parser.scores import ParseScores
from kakari.protocol import Bunsetsu, Coordination

# How sure the parser must be that a pair has a case at all.
_SHARED_FROM_OUTSIDE, _SHARED_FROM_INSIDE, _MODIFIES = 0.05, 0.5, 0.3


class Linked(NamedTuple):
    """A sentence, as case analysis needs it. The functions here add to its `links`."""

    bunsetsu: Sequence[Bunsetsu]
    phrases: Sequence[Phrase]
    links: dict[int, list[Link]]
    coordinations: Sequence[Coordination]
    scores: ParseScores | None


def add_heard_links(sentences: Sequence[Linked]) -> None:
    """Relative clauses that do not look it, which only the parser can tell: 最新の事例 against 日本の事例."""
    pairs, logits = [], []
    for bunsetsu, phrases, links, _, scores in sentences:
        for index, head in _possible_modifiers(bunsetsu, phrases):
            if scores and (own := scores.case_logits(index, head)) is not None:
                pairs.append((links, index, head))
                logits.append(own)
    if pairs:
        cases = softmax(np.array(logits))
        is_heard = (1 - cases[:, 0] > _MODIFIES) & (cases[:, 1:].max(axis=1) > cases[:, 0] / 20)
        for links, index, head in compress(pairs, is_heard.tolist()):
            if (link := Link(head, "relative", None, None, index)) not in links.setdefault(index, []):
                links[index].append(link)


def _possible_modifiers(bunsetsu: Sequence[Bunsetsu], phrases: Sequence[Phrase]) -> Iterator[tuple[int, int]]:
    for index, (unit, phrase) in enumerate(zip(bunsetsu, phrases, strict=True)):
        if (head := unit["head"]) > 0 and unit["relation"] == "dependency":
            if phrase.is_adnominal:
                if not (phrase.predicate and phrases[head].is_noun):  # that one is linked already
                    yield index, head
            elif phrase.marker in ("", "の"):
                yield index, head


def add_shared_links(sentence: Linked, scores: ParseScores | None) -> None:
    links = sentence.links
    for predicate, link in list(_shared_links(links, sentence.coordinations, scores)):
        if not link.case or all(other.case != link.case for other in links[predicate]):
            links[predicate].append(link)


def _shared_links(
    links: dict[int, list[Link]], coordinations: Sequence[Coordination], scores: ParseScores | None
) -> Iterator[tuple[int, Link]]:
    """What hangs on a coordination from outside belongs to every conjunct; what is inside one may serve the next."""
    for coordination in coordinations:
        start, heads = coordination["conjuncts"][0][0], [last for _, last in coordination["conjuncts"] if last in links]
        outside = [
            link for link in links.get(coordination["conjuncts"][-1][1], ()) if not start <= link.argument < heads[-1]
        ]
        for previous, predicate in zip([None, *heads], heads, strict=False):
            offers = [(link, _SHARED_FROM_OUTSIDE) for link in outside if predicate != heads[-1]]
            offers += [
                (link, _SHARED_FROM_INSIDE) for link in (links[previous] if previous is not None and scores else ())
            ]
            for link, least in offers:
                logits = scores.case_logits(predicate, link.argument) if scores and link.argument != predicate else None
                is_likely = least == _SHARED_FROM_OUTSIDE if logits is None else 1 - softmax(logits)[0] > least
                if is_likely and all(other.argument != link.argument for other in links[predicate]):
                    yield predicate, link._replace(through=-1)
