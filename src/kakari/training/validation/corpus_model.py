"""Everything that validation learns from raw text alone."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from operator import attrgetter

import numpy as np
from scipy import sparse

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.models.validation.statistics import COUNT_SCALE, compress_classes, stand_ins, triple_hash
from kakari.models.validation.triples import PARTICLES, Triple
from kakari.models.vectors.thesaurus import Thesaurus
from kakari.protocol.errors import InputError
from kakari.training.validation.plausibility import fit_plausibility
from kakari.training.validation.plsi import fit_plsi

_POS_CLASSES, _NEG_CLASSES = 100, 20
_MOST_SLOTS, _MOST_NOUNS = 30_000, 24_000
_MOST_TRIPLES = 1_200_000
_LEAST_COUNT = 1.5
_COUNT_EXPONENT = 0.7  # or a few very common triples would take all the classes


def learn_from_triples(counts: Mapping[Triple, float], thesaurus: Thesaurus, seed: int) -> dict[str, Array]:
    """The arrays that `Statistics` reads. A slot is a verb with one of its cases."""
    slots, slot_counts = _vocabulary(counts, attrgetter("slot"), _MOST_SLOTS)
    nouns, noun_counts = _vocabulary(counts, attrgetter("noun"), _MOST_NOUNS)
    verbs, verb_counts = _vocabulary(counts, attrgetter("verb"), _MOST_SLOTS)
    table = _count_table(counts, slots, nouns)
    arrays = {
        "slots": slots.array,
        "slot_counts": slot_counts,
        "nouns": nouns.array,
        "noun_counts": noun_counts,
        "verbs": verbs.array,
        "verb_counts": verb_counts,
    }
    for name, size in ("pos", _POS_CLASSES), ("neg", _NEG_CLASSES):
        plsi = fit_plsi(table.power(_COUNT_EXPONENT), size, np.random.default_rng(seed))
        arrays[f"{name}_slots"] = compress_classes(plsi.slot_classes)
        arrays[f"{name}_nouns"] = compress_classes(plsi.noun_classes)
        arrays[f"{name}_classes"] = plsi.classes
    arrays["stand_ins"] = stand_ins(nouns, noun_counts, thesaurus)
    lemmas, variants = zip(*map(_lemma_and_variant, slots.strings()), strict=True)
    slot_vectors, noun_vectors = thesaurus.matrix(lemmas), thesaurus.matrix(nouns.strings())
    return arrays | fit_plausibility(table, slot_vectors, np.array(variants), noun_vectors, seed) | _seen(counts)


def _vocabulary(counts: Mapping[Triple, float], part: Callable[[Triple], str], most: int) -> tuple[StringIndex, Array]:
    """The commonest values of one part of the triples, and the count of each."""
    totals: defaultdict[str, float] = defaultdict(float)
    for triple, count in counts.items():
        totals[part(triple)] += count
    commonest = sorted(totals, key=lambda key: -totals[key])[:most]
    index = StringIndex.build(key for key in commonest if totals[key] >= _LEAST_COUNT)
    return index, np.array([totals[key] for key in index.strings()], np.float32)


def _count_table(counts: Mapping[Triple, float], slots: StringIndex, nouns: StringIndex) -> sparse.csr_array:
    """(slots, nouns)."""
    rows = np.array([slots.get(triple.slot) for triple in counts], int)
    columns = np.array([nouns.get(triple.noun) for triple in counts], int)
    is_known = (rows >= 0) & (columns >= 0)
    if not is_known.any():
        raise InputError("too little text: no verb, particle and noun each occur twice")
    values = np.fromiter(counts.values(), float)
    return sparse.csr_array((values[is_known], (rows[is_known], columns[is_known])), (len(slots), len(nouns)))


def _lemma_and_variant(slot: str) -> tuple[str, int]:
    """The verb of `読む/passive ガ`, and a number for its case and for whether it is active."""
    verb, case = slot.rsplit(" ", 1)
    lemma, _, voice = verb.partition("/")
    return lemma, list(PARTICLES).index(case) + (len(PARTICLES) if voice else 0)


def _seen(counts: Mapping[Triple, float]) -> dict[str, Array]:
    """The commonest triples' log counts, in the order of their hashes."""
    hashes, values = np.fromiter(map(triple_hash, counts), np.uint32), np.fromiter(counts.values(), float)
    kept = np.lexsort((hashes, -values))[:_MOST_TRIPLES]
    kept = kept[np.argsort(hashes[kept])]
    return {"seen_hashes": hashes[kept], "seen_counts": np.round(COUNT_SCALE * np.log1p(values[kept])).astype(np.uint8)}
