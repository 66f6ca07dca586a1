"""Private keys that several built-in stages read. Another plugin may have changed the bunsetsu in between."""

from kakari.models.grammar.links import Link, links_of
from kakari.models.grammar.phrases import Phrase, phrases_of
from kakari.models.parser.scores import ParseScores
from kakari.plugins.work import Draft


def parse_scores(sentence: Draft) -> ParseScores | None:
    scores: ParseScores | None = sentence.get("_parse_scores")
    return scores if scores is not None and len(scores) == len(sentence["bunsetsu"]) else None


def phrases(sentence: Draft) -> list[Phrase]:
    ends = [unit["end"] for unit in sentence["bunsetsu"]]
    if sentence.get("_phrase_ends") != ends:
        sentence["_phrase_ends"], sentence["_phrases"] = ends, phrases_of(sentence["tokens"], sentence["bunsetsu"])
    found: list[Phrase] = sentence["_phrases"]
    return found


def links(sentence: Draft) -> dict[int, list[Link]]:
    """For stages that only read the bunsetsu, and so run after all that revise them."""
    if "_links" not in sentence:
        expressions = sentence["functional_expressions"]
        sentence["_links"] = links_of(sentence["text"], sentence["bunsetsu"], phrases(sentence), expressions)
    return {predicate: found.copy() for predicate, found in sentence["_links"].items()}
