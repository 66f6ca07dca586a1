"""What trivial rules say of a sentence, so that a figure has something to stand beside."""

from kakari.models.grammar.cases import CASE_OF_PARTICLE, GA
from kakari.protocol import Sentence
from kakari.protocol.sentence import Argument, ImplicitArgument, Predicate

_LISTING = ("と", "や")


def trivial_analysis(sentence: Sentence) -> Sentence:
    """Over the same bunsetsu and predicates: each modifies the next, and と and や join neighbours.

    A hidden case is ガ, and a predicate with no ガ has the writer for one.
    """
    bunsetsu, text = sentence["bunsetsu"], sentence["text"]
    trivial = sentence.copy()
    trivial["bunsetsu"] = [
        {**unit, "head": index + 1 if unit is not bunsetsu[-1] else -1} for index, unit in enumerate(bunsetsu)
    ]
    trivial["coordinations"] = [
        {"conjuncts": [[index, index], [index + 1, index + 1]], "kind": "nominal", "score": 1}
        for index, unit in enumerate(bunsetsu[:-1])
        if text.endswith(_LISTING, 0, unit["end"])
    ]
    trivial["predicates"] = list(map(_by_particles, sentence["predicates"]))
    return trivial


def _by_particles(predicate: Predicate) -> Predicate:
    arguments: list[Argument] = [
        {**argument, "case": CASE_OF_PARTICLE.get(argument["marker"] or "", GA)} for argument in predicate["arguments"]
    ]
    writer: ImplicitArgument = {"case": GA, "referent": "writer", "bunsetsu": None, "score": 1}
    has_subject = any(argument["case"] == GA for argument in arguments)
    return {**predicate, "arguments": arguments, "implicit": [] if has_subject else [writer]}
