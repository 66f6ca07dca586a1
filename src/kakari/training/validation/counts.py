"""Counted triples, in the shapes that the statistics are learned from and kept in."""

from collections import defaultdict
from collections.abc import Callable, Mapping

import numpy as np
from scipy import sparse

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.models.validation.statistics import COUNT_SCALE, triple_hash
from kakari.models.validation.triples import Triple
from kakari.protocol.errors import InputError

LEAST_COUNT = 1.5  # of a word or slot that gets a place in the statistics


def totals_by(part: Callable[[Triple], str], counts: Mapping[Triple, float]) -> dict[str, float]:
    totals: defaultdict[str, float] = defaultdict(float)
    for triple, count in counts.items():
        totals[part(triple)] += count
    return totals


def count_table(counts: Mapping[Triple, float], slots: StringIndex, nouns: StringIndex) -> sparse.csr_array:
    """(slots, nouns)."""
    rows = np.array([slots.get(triple.slot) for triple in counts], int)
    columns = np.array([nouns.get(triple.noun) for triple in counts], int)
    is_known = (rows >= 0) & (columns >= 0)
    if not is_known.any():
        raise InputError("too little text: no verb, particle and noun each occur twice")
    values = np.fromiter(counts.values(), float)
    return sparse.csr_array((values[is_known], (rows[is_known], columns[is_known])), (len(slots), len(nouns)))


def hashed(counts: Mapping[Triple, float]) -> tuple[Array, Array]:
    return np.fromiter(map(triple_hash, counts), np.uint32), np.fromiter(counts.values(), float)


def pack_seen(hashes: Array, counts: Array) -> dict[str, Array]:
    """The triples' log counts, in the order of their hashes."""
    order = np.argsort(hashes)
    return {
        "seen_hashes": hashes[order],
        "seen_counts": np.round(COUNT_SCALE * np.log1p(counts[order])).astype(np.uint8),
    }
