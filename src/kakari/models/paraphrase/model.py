"""Propose edits to a sentence, and keep those that pass validation."""

from collections.abc import Sequence
from itertools import islice
from typing import Literal, NamedTuple

from kakari.models.morphology.tokenizer import Tokenizer
from kakari.models.paraphrase.candidates import synonym_edits
from kakari.models.synonyms.table import SynonymTable
from kakari.models.synonyms.words import VERB, content_words
from kakari.protocol import Paraphrase, Sentence, Validation
from kakari.text.inflection import Edit, canonical_edits

_FUNCTIONAL_SCORE = 0.9
_UNVALIDATED = 0.6  # in place of a validation score, where there is no evidence either way
_MOST_EDITS = 24


class Proposal(NamedTuple):
    paraphrase: Paraphrase  # with its score before validation
    needs_evidence: bool  # a verb has too many senses to swap without it


def proposals_for(sentence: Sentence, table: SynonymTable, tokenizer: Tokenizer) -> list[Proposal]:
    """The likeliest edits, best first."""
    tokens = sentence["tokens"]
    verb_starts = {tokens[first]["start"] for word, first, _ in content_words(tokens) if word.kind == VERB}

    def propose(edit: Edit, score: float, kind: Literal["synonym", "functional"]) -> Proposal:
        paraphrase: Paraphrase = {
            "text": edit.applied_to(sentence["text"]),
            "start": edit.start,
            "end": edit.end,
            "replacement": edit.replacement,
            "kind": kind,
            "score": score,
        }
        return Proposal(paraphrase, edit.start in verb_starts)

    # A plain expression differs from its canonical form only in spelling.
    styled = {expression["end"] for expression in sentence["functional_expressions"] if expression["style"] != "plain"}
    found = [propose(edit, _FUNCTIONAL_SCORE, "functional") for edit in canonical_edits(sentence) if edit.end in styled]
    swaps = islice(synonym_edits(sentence, table, tokenizer), _MOST_EDITS)
    found += [propose(edit, score, "synonym") for edit, score in swaps]
    found.sort(key=lambda proposal: -proposal.paraphrase["score"])
    return found[:_MOST_EDITS]


def survivors(proposals: Sequence[Proposal], validations: Sequence[Validation | None]) -> list[Paraphrase]:
    """The proposals that their validations let through, best first. None stands for a text that was not analysed."""
    found: list[Paraphrase] = []
    for (paraphrase, needs_evidence), validation in zip(proposals, validations, strict=True):
        if validation is None:
            continue
        if validation["verdict"] == "ok" or (validation["verdict"] == "unknown" and not needs_evidence):
            confidence = validation["score"] or (1 if paraphrase["kind"] == "functional" else _UNVALIDATED)
            found.append({**paraphrase, "score": round(paraphrase["score"] * confidence, 3)})
    return sorted(found, key=lambda paraphrase: -paraphrase["score"])
