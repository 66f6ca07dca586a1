"""Labelled triples, kept in the model: a user's add to them, and each speaks for the triples like it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.models.validation.triples import Triple
from kakari.models.vectors.thesaurus import Thesaurus

_UNRELATED = 0.25  # a cosine below which two nouns have nothing to say of each other
_SHARPNESS = 4  # how fast a label's weight in a vote falls with the cosines of its words
_ABSTENTION = 0.04  # the weight of no opinion; a label with the very same words would have 1


class Example(NamedTuple):
    triple: Triple
    source: Triple | None
    is_ok: bool


class _Labelled(NamedTuple):
    """The labelled triples of one case."""

    verbs: Array  # each word as a number of its own
    nouns: Array
    verb_vectors: Array  # (dimensions, triples)
    noun_vectors: Array
    is_ok: Array


class Precedents:
    """A triple's own label never counts as its precedent, so the labelled can be described as new ones are."""

    def __init__(self, examples: Sequence[Example], thesaurus: Thesaurus) -> None:
        self.labels = {example.triple: example.is_ok for example in examples}
        self._thesaurus = thesaurus
        self._usual = sum(self.labels.values()) / max(len(self.labels), 1)
        words = {word: None for triple in self.labels for word in (triple.verb, triple.noun)}
        self._numbers = {word: number for number, word in enumerate(words)}
        self._by_case = {case: self._gather(case) for case in {triple.case for triple in self.labels}}
        self._by_swap: dict[tuple[str, str], set[Triple]] = {}
        for triple, source, _ in examples:
            if source:
                self._by_swap.setdefault(_swap(triple, source), set()).add(triple)

    def consult(self, triples: Sequence[Triple]) -> Array:
        """(triples, 3). The first two, from 0 to 1, are the noun's similarity to the nearest that is labelled
        ill-formed, and well-formed, with the same verb and case. The third is a vote of all labels of that case, by the
        similarity of both words, which is above 0 if they are more often well formed than is usual.
        """
        found = np.zeros((len(triples), 3))
        for case, labelled in self._by_case.items():
            rows = [row for row, triple in enumerate(triples) if triple.case == case]
            if rows:
                found[rows] = self._consult([triples[row] for row in rows], labelled)
        return found

    def votes_on_swaps(self, triples: Sequence[Triple], sources: Sequence[Triple]) -> Array:
        """The same vote among the labels where the same word took the place of the same other."""
        votes = []
        for triple, source in zip(triples, sources, strict=True):
            others = self._by_swap.get(_swap(triple, source), set()) - {triple}
            votes.append((sum(map(self.labels.__getitem__, others)) - self._usual * len(others)) / (len(others) + 1))
        return np.array(votes)

    def _consult(self, triples: Sequence[Triple], labelled: _Labelled) -> Array:
        verbs, nouns, verb_vectors, noun_vectors = self._words_of(triples)
        noun_cosines = noun_vectors @ labelled.noun_vectors  # (triples, labelled)
        weights = np.exp(_SHARPNESS * (noun_cosines + verb_vectors @ labelled.verb_vectors - 2))
        rows, columns = (verbs[:, None] == labelled.verbs).nonzero()
        is_own = nouns[rows] == labelled.nouns[columns]
        weights[rows[is_own], columns[is_own]] = 0
        found = np.zeros((len(triples), 3))
        similarities = (noun_cosines[rows, columns] - _UNRELATED) / (1 - _UNRELATED) * ~is_own
        np.maximum.at(found, (rows, labelled.is_ok[columns].astype(int)), similarities)
        total = weights.sum(axis=1)
        found[:, 2] = (weights @ labelled.is_ok - self._usual * total) / (total + _ABSTENTION)
        return found

    def _gather(self, case: str) -> _Labelled:
        triples = [triple for triple in self.labels if triple.case == case]
        verbs, nouns, verb_vectors, noun_vectors = self._words_of(triples)
        is_ok = np.array([self.labels[triple] for triple in triples], np.float32)
        return _Labelled(verbs, nouns, verb_vectors.T.copy(), noun_vectors.T.copy(), is_ok)

    def _words_of(self, triples: Sequence[Triple]) -> tuple[Array, Array, Array, Array]:
        return (
            np.array([self._numbers.get(triple.verb, -1) for triple in triples]),
            np.array([self._numbers.get(triple.noun, -1) for triple in triples]),
            self._thesaurus.matrix(triple.lemma for triple in triples),
            self._thesaurus.matrix(triple.noun for triple in triples),
        )


def _swap(triple: Triple, source: Triple) -> tuple[str, str]:
    return (source.noun, triple.noun) if source.verb == triple.verb else (source.verb, triple.verb)


def pack_examples(examples: Sequence[Example], real: Sequence[Triple]) -> dict[str, Array]:
    records = ["\t".join([str(e.is_ok), *e.triple, *(e.source or ())]) for e in examples]
    return {"examples": StringIndex.build(records).array, "real": StringIndex.build(map("\t".join, real)).array}


def unpack_examples(arrays: Mapping[str, Array]) -> tuple[list[Example], list[Triple]]:
    records = [record.split("\t") for record in StringIndex(arrays["examples"]).strings()]
    examples = [Example(Triple(*r[1:4]), Triple(*r[4:]) if r[4:] else None, r[0] == "True") for r in records]
    return examples, [Triple(*record.split("\t")) for record in StringIndex(arrays["real"]).strings()]
