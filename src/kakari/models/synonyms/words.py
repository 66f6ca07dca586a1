"""The content words that synonyms are found for."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from kakari.models.grammar.lexemes import CAPACITY, Lexeme, lexemes_of
from kakari.models.grammar.verbs import is_assistant, is_light_verb, is_suru_verb, suru_verb
from kakari.protocol import Token
from kakari.text.inflection import NA_ADJECTIVE

VERB, NOUN, ADJECTIVE = "verb", "noun", "adjective"


class Word(NamedTuple):
    """What a table of synonyms files a word under, whatever its form."""

    lemma: str
    kind: str
    conjugation_type: str  # empty for a noun

    @property
    def key(self) -> str:
        return "\t".join(self)


class Occurrence(NamedTuple):
    word: Word
    first: int  # token indices, inclusive
    last: int


def content_words(tokens: Sequence[Token]) -> Iterator[Occurrence]:
    """The common nouns, verbs and adjectives of a sentence. A verbal noun with する is one verb."""
    lexemes = lexemes_of(tokens)
    for index, word in enumerate(map(_word_alone, lexemes)):
        if word is None:
            continue
        lexeme = lexemes[index]
        if word.kind == NOUN:
            following = lexemes[index + 1] if index + 1 < len(lexemes) else None
            if following and is_suru_verb(lexeme, following) and "副詞可能" not in lexeme.pos:  # not 今日する
                yield Occurrence(Word(suru_verb(word.lemma), VERB, "サ行変格"), index, index + 1)
            elif following and following.surface == "な" and "形状詞可能" in lexeme.pos:
                yield Occurrence(Word(word.lemma, ADJECTIVE, NA_ADJECTIVE), index, index)
            else:
                yield Occurrence(word, index, index)
        elif not (index and _only_helps(lexeme, lexemes[index - 1])):
            yield Occurrence(word, index, index)


@lru_cache(maxsize=CAPACITY)
def _word_alone(lexeme: Lexeme) -> Word | None:
    """What a lexeme is, out of context; None if it is no content word."""
    if lexeme.pos.startswith("名詞-普通名詞"):
        return Word(lexeme.lemma, NOUN, "")
    if lexeme.pos == "形状詞-一般":
        return Word(lexeme.lemma, ADJECTIVE, NA_ADJECTIVE)
    if lexeme.classes.major == "動詞":
        return Word(lexeme.lemma, VERB, lexeme.conjugation_type)
    if lexeme.classes.major == "形容詞":
        return Word(lexeme.lemma, ADJECTIVE, lexeme.conjugation_type)
    return None


def _only_helps(word: Lexeme, before: Lexeme) -> bool:
    """Whether a verb or adjective has no meaning of its own here: いる in 読んでいる, but not in 猫がいる."""
    if before.classes.major == "助詞" and before.lemma not in ("て", "で", "ば"):
        return False
    return is_assistant(word, before) or (before.classes.major == "名詞" and is_light_verb(word, before))
