"""Everything that validation learns from raw text alone."""

from collections.abc import Callable, Mapping
from operator import attrgetter

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.models.validation.statistics import compress_classes, stand_ins
from kakari.models.validation.triples import Triple
from kakari.models.vectors.thesaurus import Thesaurus
from kakari.training.validation.counts import LEAST_COUNT, count_table, hashed, pack_seen, totals_by
from kakari.training.validation.plausibility import fit_plausibility
from kakari.training.validation.plsi import fit_plsi
from kakari.training.validation.texts import lemma_and_variant

_POS_CLASSES, _NEG_CLASSES = 100, 20
_MOST_SLOTS, _MOST_NOUNS = 30_000, 24_000
_MOST_TRIPLES = 1_200_000
_COUNT_EXPONENT = 0.7  # or a few very common triples would take all the classes


def learn_from_triples(counts: Mapping[Triple, float], thesaurus: Thesaurus, seed: int) -> dict[str, Array]:
    """The arrays that `Statistics` reads. A slot is a verb with one of its cases."""
    slots, slot_counts = _vocabulary(counts, attrgetter("slot"), _MOST_SLOTS)
    nouns, noun_counts = _vocabulary(counts, attrgetter("noun"), _MOST_NOUNS)
    verbs, verb_counts = _vocabulary(counts, attrgetter("verb"), _MOST_SLOTS)
    table = count_table(counts, slots, nouns)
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
    lemmas, variants = zip(*map(lemma_and_variant, slots.strings()), strict=True)
    slot_vectors, noun_vectors = thesaurus.matrix(lemmas), thesaurus.matrix(nouns.strings())
    return arrays | fit_plausibility(table, slot_vectors, np.array(variants), noun_vectors, seed) | _seen(counts)


def _vocabulary(counts: Mapping[Triple, float], part: Callable[[Triple], str], most: int) -> tuple[StringIndex, Array]:
    """The commonest values of one part of the triples, and the count of each."""
    totals = totals_by(part, counts)
    commonest = sorted(totals, key=lambda key: -totals[key])[:most]
    index = StringIndex.build(key for key in commonest if totals[key] >= LEAST_COUNT)
    return index, np.array([totals[key] for key in index.strings()], np.float32)


def _seen(counts: Mapping[Triple, float]) -> dict[str, Array]:
    hashes, values = hashed(counts)
    commonest = np.lexsort((hashes, -values))[:_MOST_TRIPLES]
    return pack_seen(hashes[commonest], values[commonest])
