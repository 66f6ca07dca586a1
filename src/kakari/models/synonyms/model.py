"""Rank a word's synonyms in its sentence, by how well each would fit the same case frames."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate

import numpy as np

from kakari.models.arrays import Array
from kakari.models.frames.dictionary import FrameDictionary
from kakari.models.phrases import Phrase, frame_key
from kakari.models.synonyms.lexicons import Opposites
from kakari.models.synonyms.table import Scored, SynonymTable
from kakari.models.synonyms.words import ADJECTIVE, NOUN, VERB, Word, content_words
from kakari.models.vectors.model import NO_ROW
from kakari.protocol import Candidate, FunctionalExpression, Predicate, Synonyms, Token
from kakari.text.inflection import NA_ADJECTIVE

_MOST_CANDIDATES = 8
_CASES_BY_WEIGHT = ("ヲ", "ニ", "ガ", "ト", "デ")  # the first that a predicate has says most about its sense
_FIT_WEIGHT = {True: 2.5, False: 6.0}  # by whether the word is a noun
_USUAL_FIT = 0.6
_LEAST_LIKENESS, _BORROWED = 0.6, 0.05

_Context = tuple[str, str] | None  # a case, and the word at its other end


class SynonymFinder:
    def __init__(self, domains: Sequence[SynonymTable], general: SynonymTable, frames: FrameDictionary) -> None:
        self._domains, self._general, self._frames = domains, general, frames
        self._opposites = Opposites(general.stored.config["opposed_kanji"])
        self._rank = lru_cache(maxsize=1 << 13)(self._ranked)

    def __call__(
        self,
        tokens: Sequence[Token],
        phrases: Sequence[Phrase],
        predicates: Sequence[Predicate],
        expressions: Sequence[FunctionalExpression],
    ) -> list[Synonyms]:
        contexts = dict(_contexts(phrases, predicates))
        functional = {i for e in expressions if e["usage"] == "functional" for i in range(e["start"], e["end"])}
        found: list[Synonyms] = []
        for word, first, last in content_words(tokens):
            start = tokens[first]["start"]
            if start not in functional and (
                ranked := self._rank(word, contexts.get((tokens[last]["start"], word.kind == NOUN)))
            ):
                candidates = [candidate.copy() for candidate in ranked]
                found.append(
                    {"start": start, "end": tokens[last]["end"], "lemma": word.lemma, "candidates": candidates}
                )
        return found

    def _ranked(self, word: Word, context: _Context) -> list[Candidate]:
        """Each table's scores lie in a unit interval of their own, the general one's lowest."""
        ranked: dict[str, Candidate] = {}
        for floor, table in reversed(list(enumerate([self._general, *reversed(self._domains)]))):
            scored = table.candidates(word) or ([] if floor or word.kind == NOUN else self._nearest(word))
            if scored and context:
                scored = self._in_context(word, scored, *context)
            for other, score in scored:
                kind = other.conjugation_type or None
                ranked.setdefault(
                    other.lemma, {"lemma": other.lemma, "score": round(floor + score, 3), "conjugation_type": kind}
                )
        return list(ranked.values())[:_MOST_CANDIDATES]

    def _nearest(self, word: Word) -> Scored:
        """A rare verb or adjective that the table lacks borrows from its likest word there."""
        words, rows = self._predicates[word.kind]
        matrix = self._frames.thesaurus.vectors.matrix
        likeness = (matrix @ matrix[self._frames.thesaurus.vectors.row(word.lemma)])[rows]
        if not words or likeness.max() < _LEAST_LIKENESS:
            return []
        likest = [
            words[index] for index in np.argsort(-likeness, kind="stable")[:2] if likeness[index] >= _LEAST_LIKENESS
        ]
        found = [*((other, 1.0) for other in likest), *self._general.candidates(likest[0])]
        return [
            (other, _BORROWED * score)
            for other, score in found
            if other.lemma != word.lemma and not self._opposites.holds(word.lemma, other.lemma)
        ]

    @cached_property
    def _predicates(self) -> dict[str, tuple[list[Word], Array]]:
        """The general table's, with their vectors' rows. Those with the surest synonyms come first, to win ties."""
        owners = self._general.owners()
        known = {kind: [word for word in owners if word.kind == kind] for kind in (VERB, ADJECTIVE)}
        row = self._frames.thesaurus.vectors.row
        return {kind: (words, np.array([row(word.lemma) for word in words], int)) for kind, words in known.items()}

    def _in_context(self, word: Word, scored: Scored, case: str, partner: str) -> Scored:
        thesaurus, matrix = self._frames.thesaurus, self._frames.thesaurus.vectors.matrix
        if word.kind == NOUN:
            examples = matrix.take(self._frames.example_rows(partner, case), axis=0)
            fits: Array = (thesaurus.matrix(other.lemma for other, _ in scored) @ examples.T).max(axis=1)
            is_known = bool(examples.any())
        else:
            keys = (frame_key(other.lemma, other.conjugation_type != NA_ADJECTIVE) for other, _ in scored)
            rows = [self._frames.example_rows(key, case) for key in keys]
            likeness = matrix.take(np.concatenate(rows), axis=0) @ matrix[thesaurus.row(partner)]
            fits = np.maximum.reduceat(likeness, [0, *accumulate(map(len, rows[:-1]))])
            is_known = thesaurus.row(partner) != NO_ROW
        if not is_known:
            return scored
        factors = np.exp(_FIT_WEIGHT[word.kind == NOUN] * (np.maximum(fits, 0.25) - _USUAL_FIT)).tolist()
        rescored = [(other, s * k / (s * k + 1 - s)) for (other, s), k in zip(scored, factors, strict=True)]
        return sorted(rescored, key=lambda item: -item[1])


def _contexts(
    phrases: Sequence[Phrase], predicates: Sequence[Predicate]
) -> Iterator[tuple[tuple[int, bool], _Context]]:
    """By where a phrase's head token starts, and whether it is the noun of the pair."""
    for predicate in predicates:
        phrase, fillers = (
            phrases[predicate["bunsetsu"]],
            {a["case"]: phrases[a["bunsetsu"]] for a in predicate["arguments"]},
        )
        for case, filler in fillers.items():
            yield (filler.head["start"], True), (case, phrase.frame_key)
        if predicate["voice"] == "passive":  # 書類が送られる is 書類を送る
            fillers = {"ヲ": fillers["ガ"]} if "ガ" in fillers and "ヲ" not in fillers else fillers
        if case := next((case for case in _CASES_BY_WEIGHT if case in fillers), ""):
            yield (phrase.head["start"], False), (case, fillers[case].word)
