"""The content words that synonyms are found for."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kakari.models.grammar.phrases import LIGHT_VERBS, is_assistant
from kakari.protocol import Token
from kakari.text.inflection import NA_ADJECTIVE

VERB, NOUN, ADJECTIVE = "verb", "noun", "adjective"
_CONTENT = ("名詞-普通名詞", "動詞", "形容詞", "形状詞-一般")


class Word(NamedTuple):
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
    """A verbal noun with する is one verb."""
    for index, token in enumerate(tokens):
        if not (pos := token["pos"]).startswith(_CONTENT):
            continue
        lemma = token["lemma"]
        if pos[0] == "名":
            following = tokens[index + 1] if index + 1 < len(tokens) else token
            if following["lemma"] == "する" and "副詞可能" not in pos:
                yield Occurrence(Word(f"{lemma}する", VERB, "サ行変格"), index, index + 1)
            elif "形状詞可能" in pos and following["surface"] == "な":
                yield Occurrence(Word(lemma, ADJECTIVE, NA_ADJECTIVE), index, index)
            else:
                yield Occurrence(Word(lemma, NOUN, ""), index, index)
        elif pos == "形状詞-一般":
            yield Occurrence(Word(lemma, ADJECTIVE, NA_ADJECTIVE), index, index)
        elif not (index and _helps(tokens, index)):
            yield Occurrence(
                Word(lemma, VERB if pos[0] == "動" else ADJECTIVE, token["conjugation_type"] or ""), index, index
            )


def _helps(tokens: Sequence[Token], index: int) -> bool:
    before = tokens[index - 1]
    if before["pos"].startswith("助詞") and before["lemma"] not in ("て", "で", "ば"):
        return False
    return is_assistant(tokens[index], before) or (
        tokens[index]["lemma"] in LIGHT_VERBS and before["pos"].startswith("名詞")
    )
