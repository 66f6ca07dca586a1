"""The words of a sentence that may have synonyms, each with what its context says of its sense."""

from collections.abc import Sequence
from typing import NamedTuple

from kakari.models.grammar.cases import DE, GA, HE, KARA, NI, TO, WO
from kakari.models.grammar.lexemes import lexemes_of
from kakari.models.grammar.phrases import Phrase
from kakari.models.synonyms.constructions import construction_of
from kakari.models.synonyms.spans import WordSpotter
from kakari.models.synonyms.words import NOUN, Word
from kakari.protocol import Sentence, Token

_CASES_BY_WEIGHT = (WO, TO, NI, HE, GA, KARA, DE)
MOST_RELATIONS = 2

Relation = tuple[str, str]  # a case, and the word at its other end


class Use(NamedTuple):
    """A word in its context: what is scored, and all that is kept of a labelled example."""

    word: Word
    construction: str
    before: str  # the lemmas on either side
    after: str
    relations: tuple[Relation, ...]  # a noun's predicate, or a predicate's most telling arguments

    @property
    def is_alone(self) -> bool:
        """As in a search box, where any of its senses may be meant."""
        return not self.before and self.after in ("", "。")


class PlacedUse(NamedTuple):
    use: Use
    start: int
    end: int


def uses_in(
    sentence: Sentence, tokens: Sequence[Token], phrases: Sequence[Phrase], spot: WordSpotter
) -> list[PlacedUse]:
    """In the order of the text. What stands in a functional expression is no content word."""
    lexemes = lexemes_of(tokens)
    of_predicates, of_nouns = _relations(sentence, phrases)
    functional = {
        place
        for expression in sentence["functional_expressions"]
        if expression["usage"] == "functional"
        for place in range(expression["start"], expression["end"])
    }
    uses = []
    for found in spot(sentence["text"], tokens):
        word, first, last = found
        start, end = tokens[first]["start"], tokens[last]["end"]
        if start in functional:
            continue
        use = Use(
            word,
            construction_of(found, lexemes),
            lexemes[first - 1].lemma if first else "",
            lexemes[last + 1].lemma if last + 1 < len(lexemes) else "",
            (of_nouns if word.kind == NOUN else of_predicates).get(tokens[last]["start"], ()),
        )
        uses.append(PlacedUse(use, start, end))
    return uses


def _relations(
    sentence: Sentence, phrases: Sequence[Phrase]
) -> tuple[dict[int, tuple[Relation, ...]], dict[int, tuple[Relation, ...]]]:
    """Those of predicates and those of their arguments, by where the head token starts."""
    of_predicates: dict[int, tuple[Relation, ...]] = {}
    of_nouns: dict[int, tuple[Relation, ...]] = {}
    for predicate in sentence["predicates"]:
        phrase = phrases[predicate["bunsetsu"]]
        fillers = {argument["case"]: phrases[argument["bunsetsu"]] for argument in predicate["arguments"]}
        for case, filler in fillers.items():
            of_nouns.setdefault(filler.head_span["start"], ((case, phrase.frame_key),))
        if predicate["voice"] == "passive" and GA in fillers and WO not in fillers:
            fillers[WO] = fillers.pop(GA)  # 書類が送られる is 書類を送る
        relations = [(case, fillers[case].word) for case in _CASES_BY_WEIGHT if case in fillers]
        of_predicates[phrase.head_span["start"]] = tuple(relations[:MOST_RELATIONS])
    return of_predicates, of_nouns
