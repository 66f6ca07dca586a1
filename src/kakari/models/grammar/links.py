"""Which bunsetsu are candidates to be a predicate's arguments, before any case is judged."""

from collections.abc import Sequence
from functools import cache
from typing import Literal, NamedTuple

from kakari.models.grammar.phrases import Phrase
from kakari.models.morphology.tokenizer import kana_of
from kakari.protocol import Bunsetsu, FunctionalExpression

Kind = Literal["overt", "topic", "bare", "relative"]
_TOPIC_MARKERS = ("は", "も", "しか", "こそ", "さえ", "すら", "だけ", "のみ", "ばかり", "など", "なんて", "って", "ら")
_label = cache(kana_of)


class Link(NamedTuple):
    argument: int
    kind: Kind
    case: str | None  # known only for an overt one
    marker: str | None
    through: int  # the bunsetsu at our end of the arc: ついて, in 問題について話す


def links_of(
    text: str, bunsetsu: Sequence[Bunsetsu], phrases: Sequence[Phrase], expressions: Sequence[FunctionalExpression]
) -> dict[int, list[Link]]:
    """By predicate, in the order of the text. A noun without copula counts where it takes a subject."""
    compounds = _compound_particles(bunsetsu, expressions)
    particles = {last for first, (last, _) in compounds.items() if last != first}
    links: dict[int, list[Link]] = {
        i: [] for i, phrase in enumerate(phrases) if phrase.predicate and i not in particles
    }
    for index, (unit, phrase) in enumerate(zip(bunsetsu, phrases, strict=True)):
        link = None
        if index in compounds:
            last, expression = compounds[index]
            unit, marker = bunsetsu[last], text[expression["start"] : expression["end"]]
            link = Link(index, "overt", _label(expression["canonical"]), marker, last)
        elif index not in particles:
            link = _simple_link(index, phrase)
        head = unit["head"]
        if head < 0 or unit["relation"] != "dependency":
            continue
        if link and (head in links or (head not in particles and (link.kind == "topic" or link.case == "ガ"))):
            links.setdefault(head, []).append(link)
        elif index in links and phrase.is_adnominal and not phrase.marker and _is_nominal(phrases[head]):
            links[index].append(Link(head, "relative", None, None, index))
    return dict(sorted(links.items()))


def _is_nominal(phrase: Phrase) -> bool:
    return phrase.is_noun or "形状詞" in phrase.head.pos


def _simple_link(index: int, phrase: Phrase) -> Link | None:
    if phrase.case and phrase.case != "ノ" and (phrase.is_noun or phrase.case == "ト" or not phrase.predicate):
        return Link(index, "overt", phrase.case, phrase.marker, index)
    if not phrase.is_noun:
        return None
    if phrase.marker.endswith(_TOPIC_MARKERS) and not phrase.ending.startswith(("から", "ながら")):
        return Link(index, "topic", None, phrase.marker, index)
    if phrase.case == "ノ" or not (phrase.marker or phrase.predicate):  # 母の焼いた魚, 昨日来た
        return Link(index, "bare", None, phrase.marker or None, index)
    return None


def _compound_particles(
    bunsetsu: Sequence[Bunsetsu], expressions: Sequence[FunctionalExpression]
) -> dict[int, tuple[int, FunctionalExpression]]:
    """By the bunsetsu in which each starts: the one in which it ends, and the expression."""
    found = {}
    for expression in expressions:
        if (
            expression["type"] == "case"
            and expression["usage"] == "functional"
            and expression["canonical"][-1] in "てで"
        ):
            spanned = [
                i for i, b in enumerate(bunsetsu) if b["start"] < expression["end"] and expression["start"] < b["end"]
            ]
            if expression["start"] > bunsetsu[spanned[0]]["start"] and len(expression["canonical"]) > 2:
                found[spanned[0]] = spanned[-1], expression
    return found
