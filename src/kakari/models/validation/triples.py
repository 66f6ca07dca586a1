"""The ⟨verb, case, noun⟩ triples of a sentence."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from kakari.models.grammar.cases import DE, GA, HE, KARA, NI, PARTICLE_OF_CASE, WO, YORI
from kakari.models.grammar.links import Link
from kakari.models.grammar.phrases import Phrase
from kakari.protocol import Bunsetsu

PARTICLES = {case: PARTICLE_OF_CASE[case] for case in (GA, WO, NI, DE, HE, KARA, YORI)}  # those that are judged


class Triple(NamedTuple):
    verb: str  # with its voice: 読む/passive
    case: str
    noun: str

    @property
    def slot(self) -> str:
        return f"{self.verb} {self.case}"


class Placed(NamedTuple):
    """A triple in its sentence, from the noun's bunsetsu to the verb."""

    triple: Triple
    start: int
    end: int
    siblings: frozenset[str]  # the cases that its verb's arguments take


def triples_of(
    bunsetsu: Sequence[Bunsetsu], phrases: Sequence[Phrase], links: Mapping[int, Sequence[Link]]
) -> list[Placed]:
    """The triples whose particle is written: a topic has none to get wrong."""
    found = []
    for predicate, arguments in links.items():
        verb = phrases[predicate]
        if not verb.is_verb:
            continue
        cases = frozenset(link.case for link in arguments if link.case)
        for link in arguments:
            if link.case and link.case in PARTICLES and phrases[link.argument].is_noun:
                triple = Triple(verb.frame_key, link.case, phrases[link.argument].word)
                found.append(Placed(triple, bunsetsu[link.argument]["start"], verb.head_span["end"], cases))
    return found
