"""Judge each match as functional or content usage, and keep the longest."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, repeat
from pathlib import Path

import numpy as np

from kakari.models.arrays import Array, StringIndex, named_weights
from kakari.models.functional.evidence import general_traits, likeness_keys, owned_traits, vector_owners
from kakari.models.functional.lexicon import Lexicon, read_entries
from kakari.models.functional.matching import Context, Match, context_of, find_matches
from kakari.models.store import ModelFormat, StoredModel
from kakari.models.vectors.model import WordVectors
from kakari.protocol import FunctionalExpression, Token

FORMAT = ModelFormat("functional", 1)
_FUNCTION_WORDS = ("助詞", "助動詞", "接続詞")
_CONCLUSIVE_EXAMPLES = 12  # fewer like examples, even unanimous ones, leave the question to the scorer


def lexicon_of(stored: StoredModel, additions: Sequence[Path] = ()) -> Lexicon:
    """The user's entries come first, so they win where a form is in both."""
    lexicon = Lexicon(stored.arrays["forms"], stored.arrays["entries"])
    return Lexicon.build(chain(*map(read_entries, additions), lexicon)) if additions else lexicon


class FunctionalAnalyzer:
    def __init__(self, stored: StoredModel, lexicon: Lexicon, vectors: WordVectors, use_scorer: bool = True) -> None:
        vectors.check_trained_with(stored)
        self._lexicon, self._vectors, self._use_scorer = lexicon, vectors, use_scorer
        arrays = stored.arrays
        self._votes = dict(zip(StringIndex(arrays["likeness"]).strings(), arrays["votes"].tolist(), strict=True))
        self._weights: dict[str | None, dict[str, float]] = {None: {}}  # by owner and trait
        for name, weight in named_weights(arrays).items():
            owner, is_owned, trait = name.partition("|")
            self._weights.setdefault(owner if is_owned else None, {})[trait if is_owned else name] = weight
        owners = StringIndex(arrays["owners"]).strings()
        self._vector_weights = dict(zip(owners, arrays["vector_weights"].astype(np.float32), strict=True))

    def __call__(self, tokens: Sequence[Token]) -> list[FunctionalExpression]:
        if not (matches := sorted(find_matches(self._lexicon, tokens), key=lambda m: (-len(m.entry.form), -m.first))):
            return []
        found: list[tuple[Match, bool]] = []
        taken: set[int] = set()
        for match in matches:
            span = range(match.first, match.stop)
            if not taken.isdisjoint(span):
                continue
            if len(span) == 1 and tokens[match.first]["pos"].startswith(_FUNCTION_WORDS):
                is_functional = match.connects  # a particle has no other usage
            else:
                is_functional = not _goes_on_conjugating(match, tokens) and self._is_functional(
                    context_of(match, tokens)
                )
            if is_functional:
                taken.update(span)
            elif len(span) == 1 or any(other.first <= match.first < match.stop <= other.stop for other, _ in found):
                continue  # a word that is just itself, or part of a phrase already reported
            found.append((match, is_functional))
        return [_expression(match, is_functional, tokens) for match, is_functional in sorted(found)]

    def _is_functional(self, context: Context) -> bool:
        content, functional = self._like_examples(context)
        if self._use_scorer and ((content and functional) or content + functional < _CONCLUSIVE_EXAMPLES):
            return self._score(context) > 0
        return functional > content

    def _like_examples(self, context: Context) -> tuple[int, int]:
        """How many are of content and of functional usage. While they disagree, ask for a closer likeness."""
        content = functional = 0
        for key in likeness_keys(context):
            if key not in self._votes:
                break
            content, functional = self._votes[key]
            if not (content and functional):
                break
        return content, functional

    def _score(self, context: Context) -> float:
        score = sum(map(self._weights[None].get, general_traits(context), repeat(0.0)))
        traits, neighbours = owned_traits(context), neighbour_vectors(context, self._vectors)
        for owner in vector_owners(context):
            if owner in self._vector_weights:
                score += sum(map(self._weights.get(owner, {}).get, traits, repeat(0.0)))
                score += float(self._vector_weights[owner].dot(neighbours))
        return score


def load_analyzer(
    stored: StoredModel, vectors: WordVectors, additions: Sequence[Path] = (), use_scorer: bool = True
) -> FunctionalAnalyzer:
    """Stages that use a model as it is share one copy."""
    if additions or not use_scorer:
        return FunctionalAnalyzer(stored, lexicon_of(stored, additions), vectors, use_scorer)
    return _shared(stored, vectors)


@lru_cache(maxsize=2)
def _shared(stored: StoredModel, vectors: WordVectors) -> FunctionalAnalyzer:
    return FunctionalAnalyzer(stored, lexicon_of(stored), vectors)


def neighbour_vectors(context: Context, vectors: WordVectors) -> Array:
    """壁 or 開会 before にあたって: only their meanings tell the usages apart."""
    return vectors.matrix.take([vectors.row(context.left_lemma), vectors.row(context.next_predicate)], axis=0).ravel()


def _goes_on_conjugating(match: Match, tokens: Sequence[Token]) -> bool:
    """In 認定を受けた, を受け is a verb with its ending, not the stiff form of を受けて."""
    is_open = match.entry.type == "case" and tokens[match.stop - 1]["pos"].startswith("動詞")
    return is_open and any(token["pos"] == "助動詞" for token in tokens[match.stop : match.stop + 1])


def _expression(match: Match, is_functional: bool, tokens: Sequence[Token]) -> FunctionalExpression:
    expression: FunctionalExpression = {
        "start": tokens[match.first]["start"],
        "end": tokens[match.stop - 1]["end"],
        "usage": "functional" if is_functional else "content",
        "canonical": match.entry.canonical,
        "meaning": match.entry.meaning,
        "type": match.entry.type,
        "style": match.entry.style,
    }
    if is_functional and match.connects and match.entry.rewritten != match.entry.form:
        expression["rewritten"] = match.entry.rewritten
    return expression
