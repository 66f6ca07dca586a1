"""When two words make one predicate: a noun with a light verb, or a verb with an assistant."""

from kakari.models.grammar.lexemes import Lexeme

SURU = "する"
_LIGHT_VERBS = frozenset({SURU, "できる", "出来る", "いたす", "致す", "なさる", "す"})


def is_light_verb(word: Lexeme, before: Lexeme) -> bool:
    """Whether `word` only makes a verb of the word before: 勉強する, 勉強できる, 活性化いたす."""
    return word.lemma in _LIGHT_VERBS and before.classes.takes_light_verb


def is_suru_verb(noun: Lexeme, verb: Lexeme) -> bool:
    """Whether the two are the plainest such pair, a noun and する itself, which dictionaries list as one verb."""
    return verb.lemma == SURU and noun.classes.major == "名詞"


def suru_verb(noun: str) -> str:
    """The lemma that a noun has with any light verb."""
    return noun + SURU


def is_assistant(word: Lexeme, before: Lexeme) -> bool:
    """Whether a verb or adjective merely helps the word before, as いる does in 読んでいる."""
    return word.classes.may_assist and before.classes.takes_assistant
