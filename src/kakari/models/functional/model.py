"""Find a sentence's functional expressions: of the matches in functional usage, the longest win."""

from collections.abc import Sequence
from itertools import chain
from pathlib import Path

from kakari.models.core.store import ModelFormat, StoredModel
from kakari.models.functional.lexicon import Lexicon, read_entries
from kakari.models.functional.matching import Match, context_of, find_matches
from kakari.models.functional.rewriting import rewriting_of
from kakari.models.functional.usage import UsageJudge
from kakari.models.grammar.lexemes import Lexeme, lexemes_of
from kakari.models.vectors.model import WordVectors
from kakari.protocol import FunctionalExpression, Token

FORMAT = ModelFormat("functional", 2)
_FUNCTION_WORDS = ("助詞", "助動詞", "接続詞")
_VERB_ENDINGS = tuple("うくぐすつぬぶむる")


def lexicon_of(stored: StoredModel, additions: Sequence[Path] = ()) -> Lexicon:
    """The model's lexicon with the user's entries, which come first and so win where a form is in both."""
    lexicon = Lexicon(stored.arrays["forms"], stored.arrays["entries"])
    return Lexicon.build(chain(*map(read_entries, additions), lexicon)) if additions else lexicon


class FunctionalAnalyzer:
    def __init__(self, stored: StoredModel, lexicon: Lexicon, vectors: WordVectors, use_scorer: bool = True) -> None:
        vectors.check_trained_with(stored)
        self._lexicon = lexicon
        self._judge = UsageJudge(stored.arrays, vectors, use_scorer)

    def __call__(self, sentences: Sequence[Sequence[Token]]) -> list[list[FunctionalExpression]]:
        """Each sentence's expressions, in the order of the text."""
        candidates: list[list[tuple[Match, bool | None]]] = []
        contexts = []
        for words in map(lexemes_of, sentences):
            own = [(match, _usage_by_rule(match, words)) for match in find_matches(self._lexicon, words)]
            contexts += [context_of(match, words) for match, usage in own if usage is None]
            candidates.append(own)
        verdicts = iter(self._judge.are_functional(contexts))
        found = []
        for tokens, own in zip(sentences, candidates, strict=True):
            judged = [(match, next(verdicts) if usage is None else usage) for match, usage in own]
            found.append([self._expression(match, usage, tokens) for match, usage in _longest_first(judged)])
        return found

    def _expression(self, match: Match, is_functional: bool, tokens: Sequence[Token]) -> FunctionalExpression:
        expression: FunctionalExpression = {
            "start": tokens[match.first]["start"],
            "end": tokens[match.stop - 1]["end"],
            "usage": "functional" if is_functional else "content",
            "canonical": match.entry.canonical,
            "meaning": match.entry.meaning,
            "type": match.entry.type,
            "style": match.entry.style,
        }
        if is_functional and (rewritten := rewriting_of(match, tokens, self._lexicon)):
            expression["rewritten"] = rewritten
        return expression


def _usage_by_rule(match: Match, words: Sequence[Lexeme]) -> bool | None:
    """Whether a match is functional, where that needs no judgement of its context."""
    last = words[match.stop - 1]
    if match.stop - match.first == 1 and last.classes.major in _FUNCTION_WORDS:
        return match.connects  # a particle has no other usage
    if match.entry.canonical.endswith(_VERB_ENDINGS) and not last.conjugation_form:
        return False  # in してこう言った, こう is an adverb, and no form of ていく
    goes_on = match.stop < len(words) and words[match.stop].pos.startswith(("助動詞", "接尾辞-形容詞的"))
    if match.entry.type in ("case", "conjunctive") and last.classes.major == "動詞" and goes_on:
        return False  # in 認定を受けた, を受け is a verb with its ending, not the stiff form of を受けて
    return None


def _longest_first(judged: Sequence[tuple[Match, bool]]) -> list[tuple[Match, bool]]:
    """Those worth reporting, in the order of the text. A functional match shuts out all that it overlaps."""
    found: list[tuple[Match, bool]] = []
    taken: set[int] = set()
    for match, is_functional in sorted(judged, key=lambda item: (-len(item[0].entry.form), -item[0].first)):
        span = range(match.first, match.stop)
        if not taken.isdisjoint(span):
            continue
        if is_functional:
            taken.update(span)
        elif len(span) == 1 or any(other.first <= match.first < match.stop <= other.stop for other, _ in found):
            continue  # a word that is just itself, or part of a phrase already reported
        found.append((match, is_functional))
    return sorted(found)
