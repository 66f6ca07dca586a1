"""What each bunsetsu is, grammatically: its head word, its predicate and its particles."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from operator import itemgetter

from kakari.models.grammar.tails import read_tail
from kakari.protocol import Bunsetsu, Token
from kakari.protocol.sentence import Voice
from kakari.text.spans import tokens_by_bunsetsu

QUANTITY, CLAUSE = "<数量>", "<補文>"  # the head words of 三本 and of 読むのを
LIGHT_VERBS = frozenset({"する", "できる", "出来る", "いたす", "致す", "なさる", "す"})
_NEVER_HEAD = ("助詞", "助動詞", "接続詞", "補助記号", "形状詞-助動詞語幹", "名詞-助動詞語幹", "空白")
_MAY_ASSIST = ("動詞-非自立可能", "形容詞-非自立可能", "接尾辞-形容詞的", "接尾辞-動詞的")
_TAKES_ASSISTANT = ("助詞", "助動詞", "動詞", "形容詞", "形状詞-助動詞語幹")
_NOUNS = ("名詞", "代名詞", "接尾辞-名詞的", "記号", "補助記号")
_TAIL_FIELDS = itemgetter("surface", "lemma", "pos", "conjugation_form")


@dataclass(slots=True)
class Phrase:
    head: Token
    word: str
    is_noun: bool  # it can be an argument
    predicate: str | None  # its lemma; a verbal noun with する is one verb
    is_verb: bool
    voice: Voice
    marker: str  # the particles that end it, as written
    case: str | None  # the case that they show
    ending: str  # its last word if that is a function word, and its conjugation form
    has_comma: bool

    @property
    def is_adnominal(self) -> bool:
        """Whether, as a predicate, it has the form that modifies a noun. UniDic mixes the two plain forms up."""
        return self.ending.endswith(("連体形", "終止形")) or self.head["pos"] == "連体詞"

    @property
    def frame_key(self) -> str:
        return frame_key(self.predicate or self.word, bool(self.head["conjugation_type"]), self.voice)


def frame_key(lemma: str, inflects: bool, voice: Voice = "active") -> str:
    """A predicate's name in dictionaries: 積む, 静かだ, 積む/passive."""
    return lemma + ("" if inflects else "だ") + ("" if voice == "active" else f"/{voice}")


def is_assistant(token: Token, before: Token) -> bool:
    """Whether a verb or adjective merely helps the word before, as いる does in 読んでいる."""
    return token["pos"].startswith(_MAY_ASSIST) and before["pos"].startswith(_TAKES_ASSISTANT)


def word_hash(word: str) -> int:
    return zlib.crc32(word.encode())


def phrases_of(tokens: list[Token], bunsetsu: Sequence[Bunsetsu]) -> list[Phrase]:
    phrases, before = [], tokens[:1]
    for own in tokens_by_bunsetsu(tokens, bunsetsu):
        phrases.append(_phrase(own or before))  # another plugin's bunsetsu may lie inside one token
        before = own[-1:] or before
    return phrases


def _phrase(tokens: Sequence[Token]) -> Phrase:
    at = _head_index(tokens)
    head, pos = tokens[at], tokens[at]["pos"]
    tail = read_tail(tuple(map(_TAIL_FIELDS, tokens[at + 1 :])), head["conjugation_form"])
    if at and head["lemma"] in LIGHT_VERBS and tokens[at - 1]["pos"].startswith(("名詞", "接尾辞", "形状詞")):
        word = _word(tokens, at - 1) + "する"
    else:
        word = _word(tokens, at)
    is_noun, is_verb = pos.startswith(_NOUNS), pos.startswith(("動詞", "接尾辞-動詞的"))

    predicate: str | None = None
    if is_noun:
        if tail.has_copula:
            predicate = head["lemma"] if word.startswith(QUANTITY) else word
    elif head["conjugation_type"] or "形状詞" in pos or (pos == "連体詞" and word.endswith(("な", "じ"))):
        predicate = word
    marker, case = tail.marks
    if predicate and tail.marks_after_nominaliser:
        word, is_noun, (marker, case) = CLAUSE, True, tail.marks_after_nominaliser
    voice, has_comma = tail.voice if is_verb else "active", tokens[-1]["pos"] == "補助記号-読点"
    return Phrase(head, word, is_noun, predicate, is_verb, voice, marker, case, tail.ending, has_comma)


def _head_index(tokens: Sequence[Token]) -> int:
    for index in range(len(tokens) - 1, 0, -1):
        if not (tokens[index]["pos"].startswith(_NEVER_HEAD) or is_assistant(tokens[index], tokens[index - 1])):
            return index
    return 0


def _word(tokens: Sequence[Token], index: int) -> str:
    """A suffix is no word alone: 運転手, not 手."""
    token, before = tokens[index], tokens[index - 1] if index else None
    if token["pos"] == "名詞-数詞":
        return QUANTITY
    if before and before["pos"] == "名詞-数詞" and token["pos"].startswith(("名詞", "接尾辞")):
        return QUANTITY + token["lemma"]
    if before and token["pos"].startswith("接尾辞") and not before["pos"].startswith(_NEVER_HEAD):
        return before["surface"] + token["lemma"]
    return token["lemma"]
