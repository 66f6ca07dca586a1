"""Edits that swap a word for a synonym, where a swap has a chance of keeping the meaning."""

from collections.abc import Iterator, Sequence

from kakari.models.frames.thesaurus import FORMAL_NOUNS
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.synonyms.words import NOUN, Occurrence, content_words
from kakari.protocol import Sentence, Token
from kakari.text.inflection import Edit, inflect_like

_CANDIDATES_TRIED = 3
_LEAST_SCORE = 0.3
_JOINS_A_NOUN = ("名詞", "接尾辞", "接頭辞", "記号", "形状詞")
_TOO_GENERAL = (
    frozenset("する ある いる なる ない いう 言う できる 出来る いい よい 良い やる もの 物 方 ほう".split())
    | FORMAL_NOUNS
)


def synonym_edits(sentence: Sentence) -> Iterator[tuple[Edit, float]]:
    tokens, text = sentence["tokens"], sentence["text"]
    candidates = {word["start"]: word["candidates"] for word in sentence["synonyms"]}
    for occurrence in content_words(tokens):
        start = tokens[occurrence.first]["start"]
        for candidate in candidates.get(start, [])[:_CANDIDATES_TRIED] if _stands_alone(occurrence, tokens) else ():
            lemma = candidate["lemma"]
            if (
                candidate["score"] < _LEAST_SCORE
                or lemma in _TOO_GENERAL
                or _sound(lemma) == _sound(occurrence.word.lemma)
            ):
                continue
            if replacement := inflect_like(tokens, occurrence.last, lemma, candidate.get("conjugation_type")):
                edit = Edit(start, tokens[replacement.stop - 1]["end"], replacement.text)
                if _reads_back(edit.applied_to(text), start, lemma):
                    yield edit, min(candidate["score"], 1)


def _stands_alone(occurrence: Occurrence, tokens: Sequence[Token]) -> bool:
    """Part of a compound, or of a name in brackets, cannot be swapped."""
    word, first, last = occurrence
    before, after = (tokens[i] if 0 <= i < len(tokens) else None for i in (first - 1, last + 1))
    if word.lemma in _TOO_GENERAL or (before and before["pos"].startswith((*_JOINS_A_NOUN, "補助記号-括弧開"))):
        return False
    if word.kind == NOUN:
        return not (after and after["pos"].startswith((*_JOINS_A_NOUN, "動詞", "形容詞")))
    is_second_verb = before is not None and before["pos"].startswith("動詞")
    return not (is_second_verb or (after and after["pos"].startswith("接尾辞")))


def _sound(lemma: str) -> str:
    """Another spelling is no paraphrase."""
    return "".join(token["kana"] or token["surface"] for token in shared_tokenizer()(lemma))


def _reads_back(text: str, start: int, lemma: str) -> bool:
    """In its new place, the word must still be taken for itself."""
    tokens = shared_tokenizer()(text)
    return any(tokens[first]["start"] == start and word.lemma == lemma for word, first, _ in content_words(tokens))
