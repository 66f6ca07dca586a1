"""Which bunsetsu are candidates to be a predicate's arguments, before any case is judged."""

from collections.abc import Sequence
from functools import cache
from typing import Literal, NamedTuple

from kakari.models.grammar.cases import GA, NO, TO
from kakari.models.grammar.phrases import Phrase
from kakari.models.morphology.tokenizer import kana_of
from kakari.protocol import Bunsetsu, FunctionalExpression

Kind = Literal["overt", "topic", "bare", "relative"]
_TOPIC_MARKERS = ("は", "も", "しか", "こそ", "さえ", "すら", "だけ", "のみ", "ばかり", "など", "なんて", "って", "ら")
_case_name = cache(kana_of)  # ニツイテ


class Link(NamedTuple):
    """A bunsetsu that may be an argument of some predicate."""

    argument: int
    kind: Kind
    case: str | None  # known only for an overt one
    marker: str | None
    through: int  # the bunsetsu at our end of the arc: ついて, in 問題について話す


def links_of(
    text: str, bunsetsu: Sequence[Bunsetsu], phrases: Sequence[Phrase], expressions: Sequence[FunctionalExpression]
) -> dict[int, list[Link]]:
    """Each predicate's candidates, in the order of the text. A noun without copula counts if it has arguments."""
    compounds = _compound_particles(bunsetsu, expressions)
    particles = {last for first, (last, _) in compounds.items() if last != first}  # ついて, as a bunsetsu of its own
    links: dict[int, list[Link]] = {
        i: [] for i, phrase in enumerate(phrases) if phrase.predicate and i not in particles
    }
    for index, (unit, phrase) in enumerate(zip(bunsetsu, phrases, strict=True)):
        link = None
        if index in compounds:
            last, expression = compounds[index]
            unit, marker = bunsetsu[last], text[expression["start"] : expression["end"]]
            link = Link(index, "overt", _case_name(expression["canonical"]), marker, last)
        elif index not in particles:
            link = _simple_link(index, phrase)
        head = unit["head"]
        if head < 0 or unit["relation"] != "dependency":
            continue
        if link and (head in links or (head not in particles and _makes_predicate(link, phrases[head]))):
            links.setdefault(head, []).append(link)
        elif index in links and phrase.is_adnominal and not phrase.marker and _is_nominal(phrases[head]):
            links[index].append(Link(head, "relative", None, None, index))
    return dict(sorted(links.items()))


def _makes_predicate(link: Link, noun: Phrase) -> bool:
    return link.kind == "topic" or link.case == GA or (link.kind == "overt" and noun.is_bare_verbal_noun)


def _is_nominal(phrase: Phrase) -> bool:
    return phrase.is_noun or "形状詞" in phrase.head.pos


def _simple_link(index: int, phrase: Phrase) -> Link | None:
    if phrase.case and phrase.case != NO and (phrase.is_noun or phrase.case == TO or not phrase.predicate):
        return Link(index, "overt", phrase.case, phrase.marker, index)
    if not phrase.is_noun:
        return None
    if phrase.marker.endswith(_TOPIC_MARKERS) and not phrase.ending.startswith(("から", "ながら")):
        return Link(index, "topic", None, phrase.marker, index)
    if phrase.case == NO or not (phrase.marker or phrase.predicate):  # 母の焼いた魚, 昨日来た
        return Link(index, "bare", None, phrase.marker or None, index)
    return None


def _compound_particles(
    bunsetsu: Sequence[Bunsetsu], expressions: Sequence[FunctionalExpression]
) -> dict[int, tuple[int, FunctionalExpression]]:
    """Expressions such as について, by the bunsetsu in which each starts, with the one in which it ends."""
    found = {}
    for expression in expressions:
        start, end, canonical = expression["start"], expression["end"], expression["canonical"]
        is_particle = expression["type"] == "case" and expression["usage"] == "functional"
        if is_particle and len(canonical) > 2 and canonical.endswith(("て", "で")):
            spanned = [i for i, unit in enumerate(bunsetsu) if unit["start"] < end and start < unit["end"]]
            if start > bunsetsu[spanned[0]]["start"]:  # it has a noun before it
                found[spanned[0]] = spanned[-1], expression
    return found
