"""Edits that swap a word for a synonym, where a swap has a chance of keeping the meaning."""

from collections.abc import Iterator, Sequence

from kakari.models.grammar.verbs import SURU
from kakari.models.morphology.tokenizer import Tokenizer, kana_of
from kakari.models.synonyms.table import SynonymTable
from kakari.models.synonyms.words import NOUN, Occurrence, Word, content_words
from kakari.models.vectors.thesaurus import FORMAL_NOUNS
from kakari.protocol import Candidate, Sentence, Token
from kakari.text.inflection import Edit, inflect_like

_CANDIDATES_TRIED = 3
_LEAST_SCORE, _LEAST_MUTUAL_SCORE = 0.5, 0.8
_LEAST_MUTUAL_NOUN_SCORE = 0.95  # nouns that are merely of a kind, 兄 and 弟, score nearly as high as synonyms
_OKURIGANA = "".join(map(chr, range(ord("ぁ"), ord("ん") + 1)))
_JOINS_A_NOUN = ("名詞", "接尾辞", "接頭辞", "記号", "形状詞")
_TOO_GENERAL = (
    frozenset("する ある いる なる ない いう 言う できる 出来る いい よい 良い やる もの 物 方 ほう".split())
    | FORMAL_NOUNS
)


def synonym_edits(sentence: Sentence, table: SynonymTable, tokenizer: Tokenizer) -> Iterator[tuple[Edit, float]]:
    """Each edit with its score, the likeliest first."""
    tokens, candidates = sentence["tokens"], {word["start"]: word["candidates"] for word in sentence["synonyms"]}
    swaps = [
        (occurrence, candidate)
        for occurrence in content_words(tokens)
        for candidate in candidates.get(tokens[occurrence.first]["start"], [])[:_CANDIDATES_TRIED]
        if candidate["score"] >= _LEAST_SCORE and _is_safe(occurrence.word, candidate, table)
    ]
    for occurrence, candidate in sorted(swaps, key=lambda swap: -swap[1]["score"]):
        lemma = candidate["lemma"]
        replacement = inflect_like(tokens, occurrence.last, lemma, candidate.get("conjugation_type"))
        is_respelling = kana_of(lemma) == kana_of(occurrence.word.lemma)
        if replacement and _stands_alone(occurrence, tokens) and not is_respelling:
            edit = Edit(tokens[occurrence.first]["start"], tokens[replacement.stop - 1]["end"], replacement.text)
            if _reads_back(edit.applied_to(sentence["text"]), edit.start, lemma, tokenizer):
                yield edit, min(candidate["score"], 1)


def _is_safe(word: Word, candidate: Candidate, table: SynonymTable) -> bool:
    """Whether a swap keeps the meaning. Each must be among the other's best: a 書斎 is a 部屋, but not the reverse."""
    other = Word(candidate["lemma"], word.kind, candidate.get("conjugation_type") or "")
    if candidate["score"] > 1:  # from the user's own domain
        return True
    stems = [w.lemma.removesuffix(SURU).rstrip(_OKURIGANA) or w.lemma for w in (word, other)]
    if other.lemma in _TOO_GENERAL or stems[0] in other.lemma or stems[1] in word.lemma:
        return False  # 荒海 is only one kind of 海, and 投げつける one way of 投げる
    if word.kind == NOUN and any(word.lemma[end] == other.lemma[end] for end in (0, -1)):
        return False  # two of a series: 毎日 and 毎朝, 小箱 and 木箱
    forth, back = (dict(table.candidates(w)[:_CANDIDATES_TRIED]) for w in (word, other))
    least = _LEAST_MUTUAL_NOUN_SCORE if word.kind == NOUN else _LEAST_MUTUAL_SCORE
    return min(forth.get(other, 0), back.get(word, 0)) >= least


def _stands_alone(occurrence: Occurrence, tokens: Sequence[Token]) -> bool:
    """Whether a word is free to be swapped: no part of a compound, or of a name in brackets."""
    word, first, last = occurrence
    before, after = (tokens[i] if 0 <= i < len(tokens) else None for i in (first - 1, last + 1))
    if word.lemma in _TOO_GENERAL or (before and before["pos"].startswith((*_JOINS_A_NOUN, "補助記号-括弧開"))):
        return False
    if word.kind == NOUN:
        return not (after and after["pos"].startswith((*_JOINS_A_NOUN, "動詞", "形容詞")))
    is_second_verb = before is not None and before["pos"].startswith("動詞")
    return not (is_second_verb or (after and after["pos"].startswith("接尾辞")))


def _reads_back(text: str, start: int, lemma: str, tokenizer: Tokenizer) -> bool:
    """Whether the word, in its new place, is still taken for itself."""
    tokens = tokenizer(text)
    return any(tokens[first]["start"] == start and word.lemma == lemma for word, first, _ in content_words(tokens))
