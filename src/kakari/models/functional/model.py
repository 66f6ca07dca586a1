"""Find a sentence's functional expressions: of the matches in functional usage, the longest win."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from pathlib import Path

from kakari.models.core.store import ModelFormat, StoredModel
from kakari.models.functional.lexicon import Lexicon, read_entries
from kakari.models.functional.matching import Match, context_of, find_matches
from kakari.models.functional.usage import UsageJudge
from kakari.models.grammar.lexemes import lexemes_of
from kakari.models.vectors.model import WordVectors
from kakari.protocol import FunctionalExpression, Token

FORMAT = ModelFormat("functional", 1)
_FUNCTION_WORDS = ("助詞", "助動詞", "接続詞")


def lexicon_of(stored: StoredModel, additions: Sequence[Path] = ()) -> Lexicon:
    """The user's entries come first, so they win where a form is in both."""
    lexicon = Lexicon(stored.arrays["forms"], stored.arrays["entries"])
    return Lexicon.build(chain(*map(read_entries, additions), lexicon)) if additions else lexicon


class FunctionalAnalyzer:
    def __init__(self, stored: StoredModel, lexicon: Lexicon, vectors: WordVectors, use_scorer: bool = True) -> None:
        vectors.check_trained_with(stored)
        self._lexicon, self._is_functional = lexicon, UsageJudge(stored.arrays, vectors, use_scorer).is_functional

    def __call__(self, tokens: Sequence[Token]) -> list[FunctionalExpression]:
        words = lexemes_of(tokens)
        if not (matches := sorted(find_matches(self._lexicon, words), key=lambda m: (-len(m.entry.form), -m.first))):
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
                    context_of(match, words)
                )
            if is_functional:
                taken.update(span)
            elif len(span) == 1 or any(other.first <= match.first < match.stop <= other.stop for other, _ in found):
                continue  # a word that is just itself, or part of a phrase already reported
            found.append((match, is_functional))
        return [_expression(match, is_functional, tokens) for match, is_functional in sorted(found)]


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
