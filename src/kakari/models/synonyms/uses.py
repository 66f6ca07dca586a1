"""A sentence's content words, each with the one relation that says most about its sense."""

from collections.abc import Sequence

from kakari.models.grammar.cases import DE, GA, NI, TO, WO
from kakari.models.grammar.phrases import Phrase
from kakari.models.synonyms.words import NOUN, Word, content_words
from kakari.protocol import FunctionalExpression, Predicate, Token

_CASES_BY_WEIGHT = (WO, NI, GA, TO, DE)

_Context = tuple[str, str]  # a case, and the word at its other end
Use = tuple[Word, int, int, _Context | None]  # with its start and end


def uses_in(
    tokens: Sequence[Token],
    phrases: Sequence[Phrase],
    predicates: Sequence[Predicate],
    expressions: Sequence[FunctionalExpression],
) -> list[Use]:
    of_predicates, of_nouns = _contexts(phrases, predicates)
    functional = {i for e in expressions if e["usage"] == "functional" for i in range(e["start"], e["end"])}
    uses = []
    for word, first, last in content_words(tokens):
        start = tokens[first]["start"]
        if start not in functional:
            context = (of_nouns if word.kind == NOUN else of_predicates).get(tokens[last]["start"])
            uses.append((word, start, tokens[last]["end"], context))
    return uses


def _contexts(
    phrases: Sequence[Phrase], predicates: Sequence[Predicate]
) -> tuple[dict[int, _Context], dict[int, _Context]]:
    """The contexts of predicates and of their arguments, by where the head token starts."""
    of_predicates, of_nouns = {}, {}
    for predicate in predicates:
        phrase = phrases[predicate["bunsetsu"]]
        fillers = {argument["case"]: phrases[argument["bunsetsu"]] for argument in predicate["arguments"]}
        for case, filler in fillers.items():
            of_nouns[filler.head_span["start"]] = case, phrase.frame_key
        if predicate["voice"] == "passive" and GA in fillers and WO not in fillers:
            fillers = {WO: fillers[GA]}  # 書類が送られる is 書類を送る
        for case in _CASES_BY_WEIGHT:
            if case in fillers:
                of_predicates[phrase.head_span["start"]] = case, fillers[case].word
                break
    return of_predicates, of_nouns
