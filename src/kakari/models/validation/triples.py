"""The ⟨verb, case, noun⟩ triples of a sentence, and of counted raw text."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from kakari.models.grammar.links import Link
from kakari.models.grammar.phrases import Phrase
from kakari.models.grammar.tails import CASE_OF_PARTICLE
from kakari.protocol import Bunsetsu
from kakari.training.structures import read_structure

PARTICLES = {CASE_OF_PARTICLE[particle]: particle for particle in ("が", "を", "に", "で", "へ", "から", "より")}


class Triple(NamedTuple):
    verb: str  # with its voice: 読む/passive
    case: str
    noun: str

    @property
    def slot(self) -> str:
        return f"{self.verb} {self.case}"


class Placed(NamedTuple):
    triple: Triple
    start: int
    end: int
    siblings: frozenset[str]  # the cases that its verb's arguments take


def triples_of(
    bunsetsu: Sequence[Bunsetsu], phrases: Sequence[Phrase], links: Mapping[int, Sequence[Link]]
) -> list[Placed]:
    """Only those whose particle is written: a topic has none to get wrong."""
    found = []
    for predicate, arguments in links.items():
        verb, cases = phrases[predicate], frozenset(link.case for link in arguments if link.case)
        for link in arguments if verb.is_verb else ():
            if link.case and link.case in PARTICLES and phrases[link.argument].is_noun:
                triple = Triple(verb.frame_key, link.case, phrases[link.argument].word)
                found.append(Placed(triple, bunsetsu[link.argument]["start"], verb.head["end"], cases))
    return found


def count_triples(structures: Mapping[str, float]) -> dict[Triple, float]:
    counts: defaultdict[Triple, float] = defaultdict(float)
    for record, count in structures.items():
        structure = read_structure(record)
        if structure.predicate.partition("/")[0][-1:] not in ("", "だ", "い"):  # not an adjective or a copula
            for case in structure.overt.keys() & PARTICLES.keys():
                counts[Triple(structure.predicate, case, structure.overt[case])] += count
    return counts
