"""The features that the shipped model weighs: the paper's scores, and what generalises beyond seen triples."""

from collections.abc import Sequence

import numpy as np

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.case.fillers import Fillers
from kakari.models.core.arrays import Array, unit_rows
from kakari.models.validation.precedents import Precedents
from kakari.models.validation.statistics import Measures
from kakari.models.validation.triples import Triple


def own_features(
    triples: Sequence[Triple], measures: Measures, com: Array, fillers: Fillers, precedents: Precedents
) -> Array:
    nearest = fillers.fit(*zip(*triples, strict=True))
    is_seen, share = measures.log_count > 0, measures.log_slot_count - measures.log_verb_count
    support = np.minimum(measures.log_slot_count, 6) / 6  # a slot seen thrice says little about its nouns
    is_core = np.array([triple.case in ("ヲ", "ニ") for triple in triples])
    # Common words that should have met by now, and have not.
    absence = np.logaddexp(0, measures.log_slot_count + measures.log_noun_count - 12) * ~is_seen
    columns = [
        np.ones(len(triples)),
        com,
        measures.mi / 2,
        measures.plausibility / 2,
        measures.plausibility / 2 * support,
    ]
    columns += [is_seen, measures.log_count, nearest, nearest * support, absence / 2, is_core]
    columns += [share / 2, np.minimum(share + 2, 0) / 2, measures.log_slot_count / 4, measures.log_noun_count / 4]
    return np.array([*columns, *4 * precedents.likeness(triples).T]).T


def source_features(
    triples: Sequence[Triple], measures: Measures, sources: Sequence[Triple], before: Measures, frames: FrameDictionary
) -> Array:
    """The source was well formed, so the question is how far the change has moved from it."""
    pairs, vectors = list(zip(triples, sources, strict=True)), frames.thesaurus.matrix
    verbs, nouns = (
        (
            vectors(new[part].partition("/")[0] for new in triples)
            * vectors(old[part].partition("/")[0] for old in sources)
        ).sum(axis=1)
        for part in (0, 2)
    )
    slots_alike = (unit_rows(measures.slot_embeddings) * unit_rows(before.slot_embeddings)).sum(axis=1)
    nouns_alike = (unit_rows(measures.noun_embeddings) * unit_rows(before.noun_embeddings)).sum(axis=1)
    is_new_verb = np.array([new.verb != old.verb for new, old in pairs])
    share_before = before.log_slot_count - before.log_verb_count
    columns = [verbs, nouns, 2 * slots_alike, 2 * nouns_alike, is_new_verb, before.plausibility / 2, before.mi / 2]
    columns += [
        before.log_count / 2,
        share_before / 2 * is_new_verb,
        before.log_slot_count / 4,
        before.log_noun_count / 4,
    ]
    return np.column_stack(columns)
