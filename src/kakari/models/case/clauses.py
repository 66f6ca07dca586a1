"""A batch's predicates and their arguments, numbered across its sentences."""

from typing import NamedTuple

from kakari.models.case.linking import Linked
from kakari.models.case.predicates import Head
from kakari.models.core.arrays import Array
from kakari.models.grammar.cases import GA, GA2, NI, OUTER, WO
from kakari.models.grammar.links import Link
from kakari.models.parser.fillers import Fillers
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
        self.heads: list[tuple[Linked, Head]] = []
        self.keys: list[str] = []  # each predicate's name in the dictionary
        self.overt: list[Cases] = []  # those that particles show
        self.hidden: dict[int, list[int]] = {}  # topics and modified nouns, for the clauses that have some
        self.arguments: list[Argument] = []

    def add(self, sentence: Linked, head: Head) -> range:
        """Add a clause, and return the numbers of its arguments."""
        clause, first, overt = len(self.keys), len(self.arguments), {}
        for number, link in enumerate(head.links, first):
            word = sentence.phrases[link.argument].word
            self.arguments.append(Argument(clause, link, word, link.through == head.bunsetsu - 1))
            if link.case:
                overt[number] = link.case
            elif link.kind in HIDDEN_CASES:
                self.hidden.setdefault(clause, []).append(number)
        self.heads.append((sentence, head))
        self.keys.append(head.frame_key)
        self.overt.append(overt)
        return range(first, len(self.arguments))

    def fills(self, argument: int) -> Array | None:
        """(core cases,): the parser's probability that it fills each, whether or not its arc is right."""
        clause, link, _, _ = self.arguments[argument]
        sentence, head = self.heads[clause]
        fillers = sentence.scores.fillers(head.bunsetsu) if sentence.scores else None
        return fillers.of_candidate(link.argument - head.bunsetsu) if fillers else None


class Clause(NamedTuple):
    """A predicate whose arguments have their cases."""

    sentence: Linked
    head: Head
    cases: dict[int, str]  # by bunsetsu
    frame: str | None
    obligatory: list[str]  # the core cases that its frame requires and no argument fills
    neighbours: dict[int, dict[int, str]]  # the `cases` of each predicate of the sentence
    fillers: Fillers | None  # the parser's opinion
