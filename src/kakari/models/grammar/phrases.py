"""What each bunsetsu is, grammatically: its head word, its predicate and its particles."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from kakari.models.grammar.lexemes import Lexeme, lexemes_of
from kakari.models.grammar.tails import read_tail
from kakari.models.grammar.verbs import is_helper, is_light_verb, suru_verb
from kakari.protocol import Bunsetsu, Span, Token
from kakari.protocol.sentence import Voice
from kakari.text.spans import token_edges

QUANTITY, CLAUSE = "<数量>", "<補文>"  # the head words of 三本 and of 読むのを


@dataclass(slots=True)
class Phrase:
    head: Lexeme
    head_span: Span
    word: str  # the name that models file its head under: the lemma, or 運転手, 勉強する, `QUANTITY`, `CLAUSE`
    is_noun: bool  # it can be an argument
    predicate: str | None  # its lemma; a verbal noun with する is one verb
    is_verb: bool
    voice: Voice
    marker: str  # the particles that end it, as written
    case: str | None  # the case that they show
    ending: str  # its last word if that is a function word, and its conjugation form
    has_comma: bool
    words: Sequence[Lexeme]  # all of the bunsetsu's
    head_index: int  # among them

    @property
    def is_adnominal(self) -> bool:
        """Whether, as a predicate, it has the form that modifies a noun. UniDic mixes the two plain forms up."""
        return self.ending.endswith(("連体形", "終止形")) or self.head.pos == "連体詞"

    @property
    def is_bare_verbal_noun(self) -> bool:
        """As 出発 in 東京へ出発。, it may be a verb without its する."""
        return "サ変" in self.head.pos and not self.predicate and not self.marker

    @property
    def frame_key(self) -> str:
        return frame_key(self.predicate or self.word, bool(self.head.conjugation_type), self.voice)


def frame_key(lemma: str, inflects: bool, voice: Voice = "active") -> str:
    """A predicate's name in dictionaries: 積む, 静かだ, 積む/passive."""
    return lemma + ("" if inflects else "だ") + ("" if voice == "active" else f"/{voice}")


def word_hash(word: str) -> int:
    return zlib.crc32(word.encode())


def phrases_of(tokens: Sequence[Token], bunsetsu: Sequence[Bunsetsu]) -> list[Phrase]:
    """One for each bunsetsu."""
    lexemes = lexemes_of(tokens)
    phrases = []
    for first, stop in pairwise(token_edges(tokens, bunsetsu)):
        if stop <= first:  # another plugin's bunsetsu may lie inside one token, which then stands for it
            first = max(first - 1, 0)
            stop = first + 1
        words = lexemes[first:stop]
        at = _head_index(words)
        phrases.append(_phrase(words, at, tokens[first + at]))
    return phrases


def _head_index(words: Sequence[Lexeme]) -> int:
    """The last word that may head a phrase and does not merely help; failing that, the first."""
    for index in range(len(words) - 1, 0, -1):
        if words[index].classes.may_head and not is_helper(words, index):
            return index
    return 0


def _phrase(words: Sequence[Lexeme], at: int, head_span: Span) -> Phrase:
    head = words[at]
    tail = read_tail(tuple(words[at + 1 :]), head.conjugation_form)
    has_light_verb = at > 0 and is_light_verb(head, words[at - 1])
    word = suru_verb(_name(words, at - 1)) if has_light_verb else _name(words, at)
    is_noun, is_verb = head.classes.is_nominal, head.classes.is_verbal

    predicate: str | None = None
    if is_noun:
        if tail.has_copula:
            predicate = head.lemma if word.startswith(QUANTITY) else word
    elif head.conjugation_type or "形状詞" in head.pos or (head.pos == "連体詞" and word.endswith(("な", "じ"))):
        predicate = word

    marker, case = tail.marks
    if predicate and tail.marks_after_nominaliser:
        word, is_noun = CLAUSE, True
        marker, case = tail.marks_after_nominaliser
    voice = tail.voice if is_verb else "active"
    has_comma = words[-1].pos == "補助記号-読点"
    return Phrase(
        head, head_span, word, is_noun, predicate, is_verb, voice, marker, case, tail.ending, has_comma, words, at
    )


def _name(words: Sequence[Lexeme], index: int) -> str:
    """A word's lemma, except that numbers are all one word and a suffix is no word alone: 運転手, not 手."""
    word = words[index]
    if word.classes.is_number:
        return QUANTITY
    if index:
        before = words[index - 1]
        if before.classes.is_number and word.classes.major in ("名詞", "接尾辞"):
            return QUANTITY + word.lemma
        if word.classes.major == "接尾辞" and before.classes.may_head:
            return before.surface + word.lemma
    return word.lemma
