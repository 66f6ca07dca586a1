"""A sentence's layers in the forms that the models read, each worked out once."""

from kakari.models.case.linking import Linked
from kakari.models.grammar.lexemes import Words, lexemes_of
from kakari.models.grammar.links import Link, links_of
from kakari.models.grammar.phrases import Phrase, phrases_of
from kakari.models.morphology.tokenizer import Tokenizer, shared_tokenizer
from kakari.models.parser.scores import ParseScores
from kakari.plugins.shared import shared
from kakari.plugins.work import Draft


def tokenizer(sentence: Draft) -> Tokenizer:
    """The morphology stage's, with the user's words; or the plain one, if a plugin has replaced that stage."""
    return shared(sentence).tokenizer or shared_tokenizer()


def words(sentence: Draft) -> Words:
    """The tokens, with their lexemes."""
    known = shared(sentence)
    if known.words is None:
        known.words = Words(sentence["tokens"], lexemes_of(sentence["tokens"]))
    return known.words


def parse_scores(sentence: Draft) -> ParseScores | None:
    """The parser's probabilities, unless a plugin has replaced the parser or changed the number of bunsetsu."""
    scores = shared(sentence).parse_scores
    return scores if scores is not None and len(scores) == len(sentence["bunsetsu"]) else None


def phrases(sentence: Draft) -> list[Phrase]:
    known = shared(sentence)
    if known.phrases is None:
        known.phrases = phrases_of(words(sentence), sentence["bunsetsu"])
    return known.phrases


def links(sentence: Draft) -> dict[int, list[Link]]:
    """The candidate arguments of each predicate, in a copy that the caller may add to.

    Only for stages that do not revise the bunsetsu, and so run after all that do.
    """
    known = shared(sentence)
    if known.links is None:
        expressions = sentence["functional_expressions"]
        known.links = links_of(sentence["text"], sentence["bunsetsu"], phrases(sentence), expressions)
    return {predicate: found.copy() for predicate, found in known.links.items()}


def linked(sentence: Draft) -> Linked:
    """All that case analysis reads."""
    return Linked(
        sentence["text"],
        words(sentence),
        sentence["functional_expressions"],
        sentence["bunsetsu"],
        phrases(sentence),
        links(sentence),
        sentence.get("coordinations", []),
        parse_scores(sentence),
    )
