"""Edits that swap a word for a synonym that is very likely to stand there."""

from collections.abc import Iterator, Sequence

from kakari.models.morphology.tokenizer import Tokenizer
from kakari.protocol import Sentence, Token
from kakari.text.inflection import Edit, inflect_like

LEAST_SCORE = 0.8
_CANDIDATES_TRIED = 3


def synonym_edits(sentence: Sentence, tokenizer: Tokenizer) -> Iterator[tuple[Edit, float]]:
    """Each edit with its score, the likeliest first."""
    tokens = sentence["tokens"]
    ending_at = {token["end"]: index for index, token in enumerate(tokens)}
    swaps = [
        (word, candidate)
        for word in sentence["synonyms"]
        if word["end"] in ending_at and not _is_quoted(sentence["text"], word["start"], word["end"])
        for candidate in word["candidates"][:_CANDIDATES_TRIED]
        if candidate["score"] >= LEAST_SCORE
    ]
    for word, candidate in sorted(swaps, key=lambda swap: -swap[1]["score"]):
        replacement = inflect_like(
            tokens, ending_at[word["end"]], candidate["lemma"], candidate.get("conjugation_type")
        )
        if replacement:
            edit = Edit(word["start"], tokens[replacement.stop - 1]["end"], replacement.text)
            if _reads_back(edit, tokenizer(edit.applied_to(sentence["text"]))):
                yield edit, min(candidate["score"], 1)


def _is_quoted(text: str, start: int, end: int) -> bool:
    """Whether a word is in a title, or is itself what is being talked about."""
    is_in_title = text.rfind("『", 0, start) > text.rfind("』", 0, start)
    return is_in_title or (text[start - 1 : start] == "「" and text[end : end + 1] == "」")


def _reads_back(edit: Edit, tokens: Sequence[Token]) -> bool:
    """Whether the new word stays apart from its neighbours in the new text's tokens."""
    starts, ends = {token["start"] for token in tokens}, {token["end"] for token in tokens}
    return edit.start in starts and edit.start + len(edit.replacement) in ends
