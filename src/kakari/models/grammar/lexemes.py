"""The table of lexemes: each distinct word once, with a number that the models keep their facts under.

A token is a lexeme at a place in a text. The table forgets the lexemes that were least recently asked for, and never
uses a number twice. So a lexeme stays valid for as long as anyone holds it, whatever other threads add.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from functools import lru_cache
from itertools import count
from operator import attrgetter

from kakari.models.grammar.word_classes import WordClass, word_class
from kakari.protocol import Token

CAPACITY = 2**15  # of the table, and of whatever is kept by lexeme
_numbers = count()


@dataclass(slots=True, eq=False)
class Lexeme:
    """One form of one word, shared and never changed. A field that it lacks is empty. Get one from `lexeme_for`."""

    surface: str
    lemma: str
    pos: str
    conjugation_type: str = ""
    conjugation_form: str = ""
    kana: str = ""
    # What UniDic knows and a token leaves out.
    headword: str = ""  # the one spelling under which all its variants are filed
    pronunciation: str = ""
    origin: str = ""  # 和, 漢, 外... or `USER`
    accent: str = ""
    combination: str = ""  # how its accent joins the word before
    modification: str = ""  # how conjugation moves its accent

    number: int = field(init=False)
    classes: WordClass = field(init=False, repr=False)

    def __post_init__(self) -> None:
        self.number = next(_numbers)
        self.classes = word_class(self.pos)

    def revised(self, **changes: str) -> "Lexeme":
        """The lexeme that differs from this one in the fields named."""
        values = list(_values(self))
        for name, value in changes.items():
            values[_FIELDS.index(name)] = value
        return lexeme_for(*values)

    def is_same(self, other: "Lexeme") -> bool:
        """Whether all fields agree. `==` compares identity, and a word that the table forgot comes back as another."""
        return self is other or (self.surface == other.surface and _values(self) == _values(other))


_FIELDS = [one.name for one in fields(Lexeme) if one.init]
_values = attrgetter(*_FIELDS)

lexeme_for = lru_cache(maxsize=CAPACITY)(Lexeme)


class Words(list[Token]):
    """A sentence's tokens together with their lexemes, so that no model looks them up again. Not to be changed."""

    __slots__ = ("lexemes",)

    def __init__(self, tokens: Iterable[Token], lexemes: list[Lexeme]) -> None:
        super().__init__(tokens)
        self.lexemes = lexemes


def lexemes_of(tokens: Sequence[Token]) -> list[Lexeme]:
    """One for each token, whoever made them."""
    if isinstance(tokens, Words):
        return tokens.lexemes
    return [
        lexeme_for(t["surface"], t["lemma"], t["pos"], t["conjugation_type"] or "", t["conjugation_form"] or "")
        for t in tokens
    ]
