"""Everything that validation learns from raw text alone."""

from collections import defaultdict
from collections.abc import Mapping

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


def learn_from_triples(counts: Mapping[Triple, float], thesaurus: Thesaurus, seed: int) -> dict[str, Array]:
    by_slot, by_noun, by_verb = (
        defaultdict[str, float](float),
        defaultdict[str, float](float),
        defaultdict[str, float](float),
    )
    for triple, count in counts.items():
        by_slot[triple.slot] += count
        by_noun[triple.noun] += count
        by_verb[triple.verb] += count
    slots, nouns, verbs = (
        _commonest(by_slot, _MOST_SLOTS),
        _commonest(by_noun, _MOST_NOUNS),
        _commonest(by_verb, _MOST_SLOTS),
    )
    cells = np.array([(slots.get(t.slot), nouns.get(t.noun), count) for t, count in counts.items()]).reshape(-1, 3)
    cells = cells[cells.min(axis=1) >= 0]
    if not len(cells):
        raise InputError("too little text: no verb, particle and noun each occur twice")
    table = sparse.csr_array((cells[:, 2], tuple(cells[:, :2].T.astype(int))), (len(slots), len(nouns)))

    arrays: dict[str, Array] = {}
    for name, index, totals in ("slot", slots, by_slot), ("noun", nouns, by_noun), ("verb", verbs, by_verb):
        arrays |= {
            f"{name}s": index.array,
            f"{name}_counts": np.array([totals[key] for key in index.strings()], np.float32),
        }
    for name, size in ("pos", _POS_CLASSES), ("neg", _NEG_CLASSES):
        plsi = fit_plsi(table.power(0.7), size, np.random.default_rng(seed))
        arrays[f"{name}_slots"], arrays[f"{name}_nouns"] = map(compress_classes, plsi[:2])
        arrays[f"{name}_classes"] = plsi.classes

    arrays["stand_ins"] = stand_ins(nouns, arrays["noun_counts"], thesaurus)
    parts = [(*verb.partition("/")[::2], case) for verb, case in (slot.rsplit(" ", 1) for slot in slots.strings())]
    variants = np.array([list(PARTICLES).index(case) + len(PARTICLES) * bool(voice) for _, voice, case in parts])
    verb_vectors = thesaurus.matrix(verb for verb, _, _ in parts)
    return (
        arrays
        | fit_plausibility(table, verb_vectors, variants, thesaurus.matrix(nouns.strings()), seed)
        | _seen(counts)
    )


def _commonest(totals: Mapping[str, float], most: int) -> StringIndex:
    return StringIndex.build(
        key for key in sorted(totals, key=lambda key: -totals[key])[:most] if totals[key] >= _LEAST_COUNT
    )


def _seen(counts: Mapping[Triple, float]) -> dict[str, Array]:
    hashes, values = np.fromiter(map(triple_hash, counts), np.uint32), np.fromiter(counts.values(), float)
    kept = np.lexsort((hashes, -values))[:_MOST_TRIPLES]
    kept = kept[np.argsort(hashes[kept])]
    return {"seen_hashes": hashes[kept], "seen_counts": np.round(COUNT_SCALE * np.log1p(values[kept])).astype(np.uint8)}
