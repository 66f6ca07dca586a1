"""Words that share English glosses: evidence that owes nothing to the sentence pairs or the vectors."""

from collections.abc import Hashable, Sequence

import numpy as np
from scipy import sparse

from kakari.models.core.arrays import Array
from kakari.models.synonyms.words import Word
from kakari.training.datasets.edict import Sense
from kakari.training.synonyms.candidates import Features, Pairs, incidence, row_products
from kakari.training.synonyms.dictionary import Dictionary, stems_of

_REGISTERS = {
    "polite": {"hon", "hum", "pol"},
    "slang": {"col", "sl", "vulg", "derog", "fam", "chn", "net-sl", "abbr"},
    "disused": {"arch", "obs", "obsc"},
}
_Senses = Sequence[tuple[Sense, float]]


class Glosses:
    """Each table is (words, glosses)."""

    def __init__(self, words: Sequence[Word], dictionary: Dictionary) -> None:
        senses = [dictionary.senses(word) for word in words]
        self._weighted = incidence([_weigh(own, word.kind) for own, word in zip(senses, words, strict=True)])
        self._unit = _by_rarity(self._weighted)
        self._terms = _by_rarity(incidence([_weigh_terms(own) for own in senses]))
        self._sense_counts = np.array([sum(weight for _, weight in own) for own in senses], np.float32)
        self._is_common = np.array([dictionary.is_common(word) for word in words])
        first_tags = [own[0][0].tags if own else frozenset() for own in senses]
        self._has = {
            name: np.array([bool(own & tags) for own in first_tags])
            for name, tags in (_REGISTERS | {"transitive": {"vt"}, "intransitive": {"vi"}}).items()
        }

    def similarities(self) -> sparse.csr_array:
        """(words, words): the cosine of their glosses, weighted by the rank of the sense and the gloss's rarity."""
        return (self._unit @ self._unit.T).tocsr()

    def features(self, pairs: Pairs) -> Features:
        ours, theirs = self._weighted[pairs.words], self._weighted[pairs.candidates]
        shared = ours.multiply(theirs).tocsr()
        is_shared, totals = shared > 0, self._weighted.sum(axis=1) + 1e-9
        of_word, of_candidate = ours.multiply(is_shared).tocsr(), theirs.multiply(is_shared).tocsr()
        has, (word, candidate) = self._has, pairs
        return {
            "gloss_cosine": np.sqrt(row_products(self._unit, pairs)),
            "term_cosine": row_products(self._terms, pairs),
            "shared_glosses": np.log1p(is_shared.sum(axis=1)),
            "best_gloss": _row_maxima(shared),
            "words_best_gloss": _row_maxima(of_word),
            "candidates_best_gloss": _row_maxima(of_candidate),
            "share_of_words_glosses": np.sqrt(of_word.sum(axis=1) / totals[word]),
            "share_of_candidates_glosses": np.sqrt(of_candidate.sum(axis=1) / totals[candidate]),
            "words_senses": np.log1p(self._sense_counts[word]),
            "candidates_senses": np.log1p(self._sense_counts[candidate]),
            "word_unlisted": self._sense_counts[word] == 0,
            "candidate_unlisted": self._sense_counts[candidate] == 0,
            "candidate_common": self._is_common[candidate],
            "other_transitivity": (has["transitive"][word] != has["transitive"][candidate])
            & (has["intransitive"][word] != has["intransitive"][candidate]),
            **{f"only_candidate_{name}": has[name][candidate] & ~has[name][word] for name in _REGISTERS},
        }


def _weigh(senses: _Senses, kind: str) -> dict[Hashable, float]:
    """Each gloss counts for less the later its sense comes, and the later it comes in its sense."""
    weights: dict[Hashable, float] = {}
    for sense, usual in senses:
        for place, gloss in enumerate(sense.glosses):
            if stems := stems_of(gloss):
                weights[kind, stems] = max(weights.get((kind, stems), 0), usual / (1 + place / 5))
    return weights


def _weigh_terms(senses: _Senses) -> dict[Hashable, float]:
    """The same for the glosses' single words, which match more loosely."""
    by_weight = sorted(senses, key=lambda item: item[1])
    return {stem: usual for sense, usual in by_weight for gloss in sense.glosses for stem in stems_of(gloss)}


def _by_rarity(table: sparse.csr_array) -> sparse.csr_array:
    """Columns weighted by IDF, and rows of unit length."""
    table = table @ sparse.diags_array(np.log(table.shape[0] / np.maximum((table > 0).sum(axis=0), 1)))
    return (sparse.diags_array(1 / np.sqrt((table * table).sum(axis=1) + 1e-9)) @ table).tocsr()


def _row_maxima(table: sparse.csr_array) -> Array:
    maxima: Array = table.max(axis=1).toarray()
    return maxima
