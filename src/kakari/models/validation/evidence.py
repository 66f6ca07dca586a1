"""The features that the shipped model weighs: the paper's scores, and what generalises beyond seen triples.

Each is scaled to about the same range. Models store their weights in the order given here, and an older model has
weights for only the first so many, so a new feature goes last.
"""

from collections.abc import Sequence

import numpy as np

from kakari.models.case.fillers import Fillers
from kakari.models.core.arrays import Array, unit_rows
from kakari.models.grammar.cases import OBJECT_CASES
from kakari.models.validation.precedents import Precedents
from kakari.models.validation.statistics import Measures, Statistics
from kakari.models.validation.triples import Triple
from kakari.models.vectors.thesaurus import Thesaurus


def own_features(
    triples: Sequence[Triple], measures: Measures, com: Array, neg: Array, fillers: Fillers, precedents: Precedents
) -> Array:
    """(triples, features), of each triple by itself."""
    nearest_filler = fillers.fit(*zip(*triples, strict=True))
    is_seen = measures.log_count > 0
    support = np.minimum(measures.log_slot_count, 6) / 6  # a slot seen thrice says little about its nouns
    # Common words that should have met by now, and have not.
    absence = np.logaddexp(0, measures.log_slot_count + measures.log_noun_count - 12) * ~is_seen
    to_ill_formed, to_well_formed, vote = precedents.consult(triples).T
    features = {
        "bias": np.ones(len(triples)),
        "com": com,
        "mutual information": measures.mi / 2,
        "plausibility": measures.plausibility / 2,
        "supported plausibility": measures.plausibility / 2 * support,
        "is seen": is_seen,
        "count": measures.log_count,
        "nearest filler": nearest_filler,
        "supported nearest filler": nearest_filler * support,
        "absence": absence / 2,
        "is object": np.array([triple.case in OBJECT_CASES for triple in triples]),
        "case share": measures.log_case_share / 2,
        "rare case": np.minimum(measures.log_case_share + 2, 0) / 2,
        "slot count": measures.log_slot_count / 4,
        "noun count": measures.log_noun_count / 4,
        "ill-formed precedent": 4 * to_ill_formed,
        "well-formed precedent": 4 * to_well_formed,
        "neg": 3 * neg - 2,
        "vote of similar labels": 4 * vote,
        "plausibility of a common noun": measures.plausibility / 2 * np.minimum(measures.log_noun_count, 6) / 6,
        "is loanword": np.array(["ァ" <= triple.noun[:1] <= "ヶ" for triple in triples]),
    }
    return np.array(list(features.values())).T


def source_features(
    triples: Sequence[Triple],
    sources: Sequence[Triple],
    statistics: Statistics,
    thesaurus: Thesaurus,
    precedents: Precedents,
) -> Array:
    """(triples, features), of how far each has moved from the source's triple, which was well formed."""
    measures, before = statistics.measure(triples), statistics.measure(sources)
    verbs, old_verbs = (thesaurus.matrix(triple.lemma for triple in some) for some in (triples, sources))
    nouns, old_nouns = (thesaurus.matrix(triple.noun for triple in some) for some in (triples, sources))
    is_new_verb = np.array([new.verb != old.verb for new, old in zip(triples, sources, strict=True)])
    features = {
        "verb similarity": (verbs * old_verbs).sum(axis=1),
        "noun similarity": (nouns * old_nouns).sum(axis=1),
        "slot embeddings": 2 * _cosines(measures.slot_embeddings, before.slot_embeddings),
        "noun embeddings": 2 * _cosines(measures.noun_embeddings, before.noun_embeddings),
        "is new verb": is_new_verb,
        "old plausibility": before.plausibility / 2,
        "old mutual information": before.mi / 2,
        "old count": before.log_count / 2,
        "old case share": before.log_case_share / 2 * is_new_verb,
        "old slot count": before.log_slot_count / 4,
        "old noun count": before.log_noun_count / 4,
        "lost plausibility": np.maximum(before.plausibility - measures.plausibility, 0) / 2,
        "vote on the swap": 4 * precedents.votes_on_swaps(triples, sources),
    }
    return np.column_stack(list(features.values()))


def _cosines(rows: Array, others: Array) -> Array:
    cosines: Array = (unit_rows(rows) * unit_rows(others)).sum(axis=1)
    return cosines
