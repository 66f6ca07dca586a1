"""What each bunsetsu is, grammatically: its head word, its predicate and its particles."""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

from kakari.protocol import Bunsetsu, Token
from kakari.protocol.sentence import Voice

QUANTITY, CLAUSE = "<数量>", "<補文>"  # the head words of 三本 and of 読むのを
CASE_OF_PARTICLE = {
    "が": "ガ",
    "を": "ヲ",
    "に": "ニ",
    "で": "デ",
    "と": "ト",
    "へ": "ヘ",
    "の": "ノ",
    "から": "カラ",
    "より": "ヨリ",
    "まで": "マデ",
}
LIGHT_VERBS = frozenset({"する", "できる", "出来る", "いたす", "致す", "なさる", "す"})
_NEVER_HEAD = ("助詞", "助動詞", "接続詞", "補助記号", "形状詞-助動詞語幹", "名詞-助動詞語幹", "空白")
_MAY_ASSIST = ("動詞-非自立可能", "形容詞-非自立可能", "接尾辞-形容詞的", "接尾辞-動詞的")
_TAKES_ASSISTANT = ("助詞", "助動詞", "動詞", "形容詞", "形状詞-助動詞語幹")
_NOUNS = ("名詞", "代名詞", "接尾辞-名詞的", "記号", "補助記号")
_VOICES: dict[tuple[bool, bool], Voice] = {
    (False, False): "active",
    (False, True): "passive",
    (True, False): "causative",
    (True, True): "causative_passive",
}


class Phrase(NamedTuple):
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


def phrases_of(tokens: Sequence[Token], bunsetsu: Sequence[Bunsetsu]) -> list[Phrase]:
    phrases, first = [], 0
    for unit in bunsetsu:
        stop = first
        while stop < len(tokens) and tokens[stop]["start"] < unit["end"]:
            stop += 1
        # Another plugin's bunsetsu may lie inside one token.
        phrases.append(_phrase(tokens[first:stop] or tokens[max(stop - 1, 0) :][:1]))
        first = stop
    return phrases


def _phrase(tokens: Sequence[Token]) -> Phrase:
    at = _head_index(tokens)
    head, pos = tokens[at], tokens[at]["pos"]
    tail = [token for token in tokens[at + 1 :] if not token["pos"].startswith("補助記号")]
    is_light = (
        head["lemma"] in LIGHT_VERBS and at > 0 and tokens[at - 1]["pos"].startswith(("名詞", "接尾辞", "形状詞"))
    )
    word = _word(tokens, at - is_light) + "する" * is_light
    is_noun, is_verb = pos.startswith(_NOUNS), pos.startswith(("動詞", "接尾辞-動詞的"))

    predicate: str | None = None
    if is_noun:
        if any(token["pos"] == "助動詞" or token["lemma"] == "ある" for token in tail):
            predicate = head["lemma"] if word.startswith(QUANTITY) else word
    elif head["conjugation_type"] or "形状詞" in pos or (pos == "連体詞" and word.endswith(("な", "じ"))):
        predicate = word

    particles = len(tail)
    while particles and tail[particles - 1]["pos"].startswith("助詞"):
        particles -= 1
    marks = tail[particles:]
    if marks and marks[0]["pos"] == "助詞-準体助詞" and predicate:
        word, is_noun, marks = CLAUSE, True, marks[1:]
    cases = [CASE_OF_PARTICLE.get(token["lemma"]) for token in marks if token["pos"] != "助詞-接続助詞"]
    lemmas = {token["lemma"] for token in tail if token["pos"] == "助動詞"} if is_verb else set()
    last = tail[-1] if tail else head
    return Phrase(
        head,
        word,
        is_noun,
        predicate,
        is_verb,
        _VOICES[not lemmas.isdisjoint(("せる", "させる", "しめる")), not lemmas.isdisjoint(("れる", "られる"))],
        "".join([token["surface"] for token in marks]),
        next(filter(None, reversed(cases)), None),
        f"{last['lemma'] if tail else ''} {(last['conjugation_form'] or '').partition('-')[0]}",
        tokens[-1]["pos"] == "補助記号-読点",
    )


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
