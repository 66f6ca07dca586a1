"""A batch's predicates and their arguments, numbered across its sentences."""

from collections.abc import Sequence
from typing import NamedTuple

from kakari.models.grammar.cases import GA, GA2, NI, OUTER, WO
from kakari.models.grammar.links import Link
from kakari.models.grammar.phrases import Phrase
from kakari.models.parser.outputs import CASES

HIDDEN_CASES = {"topic": (GA, WO, GA2), "relative": (GA, WO, NI, GA2, OUTER)}
# What a hidden case may turn out to be: the dictionary's first columns, and the parser's after its "no case".
CHOICE_LOGITS = slice(1, CASES.index(OUTER) + 1)
CHOICES = CASES[CHOICE_LOGITS]

Cases = dict[int, str]  # by argument


class Argument(NamedTuple):
    clause: int
    link: Link
    word: str
    is_closest: bool  # it stands just before its predicate


class Clauses:
    """A clause is a predicate with its candidate arguments. Lists are by clause, but for `arguments`."""

    def __init__(self) -> None:
        self.keys: list[str] = []  # each predicate's name in the dictionary
        self.overt: list[Cases] = []  # those that particles show
        self.hidden: dict[int, list[int]] = {}  # topics and modified nouns, for the clauses that have some
        self.arguments: list[Argument] = []

    def add(self, phrases: Sequence[Phrase], predicate: int, links: Sequence[Link]) -> range:
        """Add a clause, and return the numbers of its arguments."""
        clause, first, overt = len(self.keys), len(self.arguments), {}
        for number, link in enumerate(links, first):
            self.arguments.append(Argument(clause, link, phrases[link.argument].word, link.through == predicate - 1))
            if link.case:
                overt[number] = link.case
            elif link.kind in HIDDEN_CASES:
                self.hidden.setdefault(clause, []).append(number)
        self.keys.append(phrases[predicate].frame_key)
        self.overt.append(overt)
        return range(first, len(self.arguments))
