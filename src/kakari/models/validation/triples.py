"""The ⟨verb, case, noun⟩ triples of a sentence, and those that a paraphrase has changed."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from kakari.models.case.linking import Linked
from kakari.models.case.predicates import heads_of
from kakari.models.case.voice import Voices
from kakari.models.grammar.cases import CASE_OF_PARTICLE, DE, GA, HE, KARA, NI, PARTICLE_OF_CASE, WO, YORI
from kakari.models.grammar.lexemes import lexemes_of
from kakari.models.grammar.phrases import Phrase
from kakari.models.particles.chunks import particle_places

PARTICLES = {case: PARTICLE_OF_CASE[case] for case in (GA, WO, NI, DE, HE, KARA, YORI)}  # those that Pos counts


class Triple(NamedTuple):
    verb: str  # or any predicate, as dictionaries name it: 読む/passive, 上手だ
    case: str
    noun: str

    @property
    def slot(self) -> str:
        return f"{self.verb} {self.case}"

    @property
    def lemma(self) -> str:
        """The verb without its voice."""
        return self.verb.partition("/")[0]


class Placed(NamedTuple):
    """A triple in its sentence, from the noun's bunsetsu to the predicate."""

    triple: Triple
    start: int
    end: int
    particle: int  # among the tokens
    confidence: float  # the parser's, that the noun is this predicate's argument; 0 if it found it none

    @property
    def is_argument(self) -> bool:
        return self.confidence > 0


Change = tuple[Placed, Triple | None]  # a triple to judge, and the source's that it took the place of


def triples_of(sentence: Linked, voices: Voices) -> list[Placed]:
    """One for each written case particle: a topic has none to get wrong.

    A wrong particle may keep its noun from being parsed as an argument. It then goes with the next predicate.
    """
    bunsetsu, phrases = sentence.bunsetsu, sentence.phrases
    places = particle_places(lexemes_of(sentence.tokens))
    if not (places and bunsetsu):
        return []
    starts, heads = [unit["start"] for unit in bunsetsu], [unit["head"] for unit in bunsetsu]
    confidences = sentence.scores.confidence(heads) if sentence.scores else [1.0] * len(bunsetsu)
    predicates = {(link.argument, link.case): head for head, links in sentence.links.items() for link in links}
    revoiced = _revoiced(sentence, voices) if any(phrase.voice == "passive" for phrase in phrases) else {}
    found = []
    for place in places:
        token = sentence.tokens[place]
        index, case = max(bisect_right(starts, token["start"]) - 1, 0), CASE_OF_PARTICLE[token["surface"]]
        is_argument = phrases[index].is_noun and (index, case) in predicates
        head = predicates[index, case] if is_argument else _next_predicate(phrases, index)
        triple = Triple(revoiced.get(head) or phrases[head].frame_key, case, phrases[index].word)
        end = max(phrases[head].head_span["end"], token["end"])
        found.append(Placed(triple, starts[index], end, place, confidences[index] * is_argument))
    return found


def _revoiced(sentence: Linked, voices: Voices) -> dict[int, str]:
    """The names of the verbs that look passive, by bunsetsu. With honorific or potential れる, a verb is active."""
    heads = [head for head in heads_of(sentence) if head.voice == "passive"]
    voices.resolve([sentence], [heads])
    return {head.bunsetsu: head.frame_key for head in heads}


def _next_predicate(phrases: Sequence[Phrase], index: int) -> int:
    return next((later for later in range(index + 1, len(phrases)) if phrases[later].predicate), len(phrases) - 1)


def changed_triples(triples: Sequence[Placed], source: Sequence[Placed]) -> list[Change]:
    """The triples that the source lacks. With no source, or no such triple, all of them."""
    old, new = {placed.triple: None for placed in source}, {placed.triple for placed in triples}
    gone = [triple for triple in old if triple not in new]
    changes = [(placed, _counterpart(placed.triple, gone)) for placed in triples if placed.triple not in old]
    return changes or [(placed, None) for placed in triples]


def _counterpart(triple: Triple, gone: Sequence[Triple]) -> Triple | None:
    """The first that differs from `triple` in its verb or in its noun alone."""
    for old in gone:
        if old.case == triple.case and (old.verb == triple.verb or old.noun == triple.noun):
            return old
    return None
