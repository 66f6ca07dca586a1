"""Labelled triples, kept in the model: a user's add to them, and each speaks for the nouns like its own."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.models.validation.triples import Triple
from kakari.models.vectors.thesaurus import Thesaurus

_UNRELATED = 0.25  # a cosine below which two nouns have nothing to say of each other


class Example(NamedTuple):
    triple: Triple
    source: Triple | None
    is_ok: bool


class Precedents:
    def __init__(self, examples: Sequence[Example], thesaurus: Thesaurus) -> None:
        self.labels = {example.triple: example.is_ok for example in examples}
        self._thesaurus = thesaurus
        self._by_slot: dict[str, list[Triple]] = {}
        for triple in self.labels:
            self._by_slot.setdefault(triple.slot, []).append(triple)

    def similarities(self, triples: Sequence[Triple]) -> Array:
        """(triples, 2), from 0 to 1: to the nearest ill-formed, and well-formed, other with the same verb and case."""
        nearest = np.zeros((len(triples), 2))
        for row, triple in zip(nearest, triples, strict=True):
            others = [other for other in self._by_slot.get(triple.slot, ()) if other != triple]
            if others:
                [own] = self._thesaurus.matrix([triple.noun])
                cosines = self._thesaurus.matrix(other.noun for other in others) @ own
                labels = [int(self.labels[other]) for other in others]
                np.maximum.at(row, labels, (cosines - _UNRELATED) / (1 - _UNRELATED))
        return nearest


def pack_examples(examples: Sequence[Example], real: Sequence[Triple]) -> dict[str, Array]:
    records = ["\t".join([str(e.is_ok), *e.triple, *(e.source or ())]) for e in examples]
    return {"examples": StringIndex.build(records).array, "real": StringIndex.build(map("\t".join, real)).array}


def unpack_examples(arrays: Mapping[str, Array]) -> tuple[list[Example], list[Triple]]:
    records = [record.split("\t") for record in StringIndex(arrays["examples"]).strings()]
    examples = [Example(Triple(*r[1:4]), Triple(*r[4:]) if r[4:] else None, r[0] == "True") for r in records]
    return examples, [Triple(*record.split("\t")) for record in StringIndex(arrays["real"]).strings()]
