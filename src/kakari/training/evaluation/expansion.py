"""The paper's measure (5.2): how far two sentences' verbs differ, before and after expansion."""

from collections.abc import Iterable, Sequence

from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.synonyms.words import VERB, content_words
from kakari.protocol import Sentence
from kakari.protocol.errors import InputError

Choices = Sequence[set[str]]  # for each verb, the lemmas that count as it


def score_expansion(pairs: Iterable[tuple[Sentence, str]]) -> dict[str, float]:
    """Each pair is an analysed sentence and the text of its reference."""
    errors, words = dict.fromkeys(["per_before", "per_after", "wer_before", "wer_after"], 0), 0
    for sentence, text in pairs:
        reference = [found.word.lemma for found in content_words(shared_tokenizer()(text)) if found.word.kind == VERB]
        tokens = sentence.get("tokens", [])
        best = {word["start"]: word["candidates"][0]["lemma"] for word in sentence.get("synonyms", [])}
        verbs = [(word.lemma, tokens[first]["start"]) for word, first, _ in content_words(tokens) if word.kind == VERB]
        words += len(reference)
        for when, extra in ("before", {}), ("after", best):
            choices = [{lemma, extra.get(start, lemma)} for lemma, start in verbs]
            errors[f"per_{when}"] += _unmatched(choices, reference)
            errors[f"wer_{when}"] += _edit_distance(choices, reference)
    if not words:
        raise InputError("no verb in the second column to compare with")
    return {name: round(count / words, 3) for name, count in errors.items()}


def _unmatched(choices: Choices, reference: Sequence[str]) -> int:
    remaining = list(reference)
    for lemmas in choices:
        if match := next((word for word in remaining if word in lemmas), None):
            remaining.remove(match)
    return len(remaining)


def _edit_distance(choices: Choices, reference: Sequence[str]) -> int:
    row = list(range(len(reference) + 1))
    for count, lemmas in enumerate(choices, 1):
        above, row = row, [count]
        for index, word in enumerate(reference):
            row.append(min(above[index + 1] + 1, row[-1] + 1, above[index] + (word not in lemmas)))
    return row[-1]
