"""The types of a sentence and its layers."""

from kakari.protocol.sentence import (
    AccentPhrase,
    Argument,
    Bunsetsu,
    Candidate,
    Coordination,
    FunctionalExpression,
    Paraphrase,
    Predicate,
    Sentence,
    Span,
    StageError,
    Synonyms,
    Token,
    Triple,
    Validation,
)

__all__ = [
    "AccentPhrase",
    "Argument",
    "Bunsetsu",
    "Candidate",
    "Coordination",
    "FunctionalExpression",
    "Paraphrase",
    "Predicate",
    "Sentence",
    "Span",
    "StageError",
    "Synonyms",
    "Token",
    "Triple",
    "Validation",
]
