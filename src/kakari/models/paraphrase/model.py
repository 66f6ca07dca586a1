"""Propose edits to a sentence, and keep those that pass validation."""

from collections.abc import Sequence
from itertools import islice
from typing import Literal

from kakari.models.morphology.tokenizer import Tokenizer
from kakari.models.paraphrase.candidates import synonym_edits
from kakari.protocol import Paraphrase, Sentence, Validation
from kakari.text.inflection import Edit, canonical_edits

_FUNCTIONAL_SCORE = 0.5  # below every swap's: such an edit is safe, but only respells
_MOST_EDITS = 24


def proposals_for(sentence: Sentence, tokenizer: Tokenizer) -> list[Paraphrase]:
    """The likeliest edits, best first."""

    def propose(edit: Edit, score: float, kind: Literal["synonym", "functional"]) -> Paraphrase:
        return {
            "text": edit.applied_to(sentence["text"]),
            "start": edit.start,
            "end": edit.end,
            "replacement": edit.replacement,
            "kind": kind,
            "score": score,
        }

    found = [propose(edit, score, "synonym") for edit, score in islice(synonym_edits(sentence, tokenizer), _MOST_EDITS)]
    # A plain expression differs from its canonical form only in its kanji.
    styled = {expression["end"] for expression in sentence["functional_expressions"] if expression["style"] != "plain"}
    found += [
        propose(edit, _FUNCTIONAL_SCORE, "functional") for edit in canonical_edits(sentence) if edit.end in styled
    ]
    return found[:_MOST_EDITS]


def survivors(proposals: Sequence[Paraphrase], validations: Sequence[Validation | None]) -> list[Paraphrase]:
    """The proposals in which validation finds no fault. None stands for a text that was not analysed."""
    return [
        proposal
        for proposal, validation in zip(proposals, validations, strict=True)
        if validation and validation["verdict"] != "ill_formed"
    ]
