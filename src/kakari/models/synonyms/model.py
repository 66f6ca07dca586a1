"""Rank words' synonyms in their sentences, by how well each would fit the same case frames."""

from collections.abc import Sequence
from itertools import chain, islice

import numpy as np

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.case.fillers import fillers_of
from kakari.models.core.arrays import Array, positions_within, ranges, starts_of
from kakari.models.synonyms.borrowing import Lenders
from kakari.models.synonyms.table import SynonymTable
from kakari.models.synonyms.uses import Use
from kakari.models.synonyms.vocabulary import Vocabulary
from kakari.models.synonyms.words import ADJECTIVE, NOUN, VERB
from kakari.models.vectors.model import NO_ROW
from kakari.protocol import Candidate, Synonyms

_MOST_CANDIDATES = 8
_HASHES = 2**32  # how many values `word_hash` has
_NOUN_FIT_WEIGHT, _PREDICATE_FIT_WEIGHT = 2.5, 6.0
_LEAST_FIT, _USUAL_FIT = 0.25, 0.6


class SynonymFinder:
    """A batch's candidates lie in parallel arrays: the use that each is for, its word, and its score."""

    def __init__(self, domains: Sequence[SynonymTable], general: SynonymTable, frames: FrameDictionary) -> None:
        self._tables = [general, *reversed(domains)]  # each one's scores lie in a unit interval above the last's
        self._frames, self._fillers = frames, fillers_of(frames)
        self._vocabulary = Vocabulary(self._tables, frames)
        self._lenders = {
            kind: Lenders(kind, general, self._vocabulary, frames.thesaurus.vectors) for kind in (VERB, ADJECTIVE)
        }

    def __call__(self, sentences: Sequence[Sequence[Use]]) -> list[list[Synonyms]]:
        uses = list(chain.from_iterable(sentences))
        owners, words, scores, floors = self._candidates(uses)
        odds = np.exp(self._log_odds(uses, owners, words))
        scores = scores * odds / (scores * odds + 1 - scores)  # Bayes' rule
        best = self._best(owners, words, 2 * floors + scores)
        candidates: list[Candidate] = [
            {"lemma": lemma, "score": score, "conjugation_type": conjugation_type}
            for lemma, score, conjugation_type in zip(
                self._vocabulary.lemmas[words[best]].tolist(),
                (floors + scores)[best].round(3).tolist(),
                self._vocabulary.conjugation_types[words[best]].tolist(),
                strict=True,
            )
        ]
        remaining, counts = iter(candidates), iter(np.bincount(owners[best], minlength=len(uses)).tolist())
        return [
            [
                {"start": start, "end": end, "lemma": word.lemma, "candidates": list(islice(remaining, count))}
                for (word, start, end, _), count in zip(sentence, counts, strict=False)
                if count
            ]
            for sentence in sentences
        ]

    def _candidates(self, uses: Sequence[Use]) -> tuple[Array, Array, Array, Array]:
        """Owners, words and scores, in the order of the uses, and the floor of the table that each comes from."""
        asked = [word for word, _, _, _ in uses]
        keys = [word.key for word in asked]
        found = [self._vocabulary.synonyms(i, table.words.numbers(keys)) for i, table in enumerate(self._tables)]
        floors = [np.full(len(owners), floor) for floor, (owners, _, _) in enumerate(found)]
        general_owners = found[0][0]
        lacking = np.flatnonzero(np.bincount(general_owners, minlength=len(uses)) == 0).tolist()
        for kind, lenders in self._lenders.items():
            borrowers = [index for index in lacking if asked[index].kind == kind]
            lent = list(lenders.lend([asked[index] for index in borrowers])) if borrowers else []
            if lent:
                places, words, scores = map(np.array, zip(*lent, strict=True))
                found.append((np.array(borrowers)[places], words, scores))
                floors.append(np.zeros(len(lent), int))
        owners, words, scores = map(np.concatenate, zip(*found, strict=True))
        order = owners.argsort(kind="stable")
        return owners[order], words[order], scores[order].astype(float), np.concatenate(floors)[order]

    def _log_odds(self, uses: Sequence[Use], owners: Array, words: Array) -> Array:
        """What the context says for each candidate; 0 where it says nothing."""
        frames, fillers, log_odds = self._frames, self._fillers, np.zeros(len(words))
        counts = np.bincount(owners, minlength=len(uses))
        starts = starts_of(counts)
        nouns: list[tuple[int, str, str]] = []
        predicates: list[tuple[int, str, str]] = []
        for index in np.flatnonzero(counts).tolist():
            word, _, _, context = uses[index]
            if context:
                (nouns if word.kind == NOUN else predicates).append((index, *context))
        if nouns:  # each candidate, against the fillers of its noun's role
            indices, cases, partners = zip(*nouns, strict=True)
            roles = fillers.roles(frames.predicates.numbers(partners), cases)
            is_known = fillers.are_known(roles)
            known = np.array(indices)[is_known]
            places = ranges(starts[known], counts[known])
            fits = fillers.fit_of_each(roles[is_known], self._vocabulary.rows[words[places]], counts[known])
            log_odds[places] = _NOUN_FIT_WEIGHT * (np.maximum(fits, _LEAST_FIT) - _USUAL_FIT)
        if predicates:  # the predicate's argument, against each candidate's fillers
            indices, cases, partners = zip(*predicates, strict=True)
            rows = frames.thesaurus.rows(partners)
            is_known = rows != NO_ROW
            known = np.array(indices)[is_known]
            places = ranges(starts[known], counts[known])
            each_case = np.array(cases, object)[is_known].repeat(counts[known])
            roles = fillers.roles(self._vocabulary.predicates[words[places]], each_case)
            fits = fillers.fit_in_each(rows[is_known], roles, counts[known])
            log_odds[places] = _PREDICATE_FIT_WEIGHT * (np.maximum(fits, _LEAST_FIT) - _USUAL_FIT)
        return log_odds

    def _best(self, owners: Array, words: Array, merits: Array) -> Array:
        """The places of each use's best candidates, in order, with no lemma twice."""
        order = np.lexsort((-merits, owners))
        owner_and_lemma = owners[order] * _HASHES + self._vocabulary.spellings[words[order]]
        _, first_of_each = np.unique(owner_and_lemma, return_index=True)
        order = order[np.sort(first_of_each)]
        ranks = positions_within(np.bincount(owners[order]))
        best: Array = order[ranks < _MOST_CANDIDATES]
        return best
