"""Add one dictionary's frames to another's."""

import numpy as np

from kakari.models.case.dictionary import FrameDictionary
from kakari.models.core.arrays import Array, owners_of, runs
from kakari.models.core.lookup import StringIndex

_MOST_FRAMES = 64


def joined(base: FrameDictionary, added: FrameDictionary) -> dict[str, Array]:
    """The arrays of a dictionary in which each predicate's added frames follow its own, which keep their numbers.

    Nothing is merged: beside the base's counts, a user's own words would be too rare to be kept.
    Both must have the same `cases`.
    """
    parts = [base.stored.arrays, added.stored.arrays]
    predicates, predicate_numbers = _union([part["predicates"] for part in parts])
    words, word_numbers = _union([part["words"] for part in parts])
    old_owners, new_owners = (
        numbers[owners_of(np.diff(part["predicate_starts"]).astype(int))]
        for numbers, part in zip(predicate_numbers, parts, strict=True)
    )
    frame_counts = np.bincount(old_owners[base.slots["is_closest"]], minlength=len(predicates))
    new_slots = added.slots.copy()
    new_slots["frame"] += frame_counts[new_owners].astype(np.uint8)
    slots, owners = np.concatenate([base.slots, new_slots]), np.concatenate([old_owners, new_owners])
    order = owners.argsort(kind="stable")
    order = order[slots["frame"][order] < _MOST_FRAMES]

    old_edges, new_edges = (part["slot_starts"] for part in parts)
    examples, sizes = runs(np.concatenate([old_edges, old_edges[-1] + new_edges[1:]]), order)
    word_ids = np.concatenate([numbers[part["word_ids"]] for numbers, part in zip(word_numbers, parts, strict=True)])
    return {
        "predicates": predicates.array,
        "predicate_starts": _edges(np.bincount(owners[order], minlength=len(predicates))),
        "slots": slots[order],
        "slot_starts": _edges(sizes),
        "words": words.array,
        "word_rows": added.thesaurus.rows(words.strings()).astype(np.int32),
        "word_ids": word_ids[examples].astype(np.uint32),
        "word_frequencies": np.concatenate([part["word_frequencies"] for part in parts])[examples],
    }


def _union(indices: list[Array]) -> tuple[StringIndex, list[Array]]:
    """An index of all their strings, and for each, its strings' new numbers."""
    each = [StringIndex(array).strings() for array in indices]
    union = StringIndex.build(string for strings in each for string in strings)
    return union, [union.numbers(strings) for strings in each]


def _edges(sizes: Array) -> Array:
    return np.append(0, sizes.cumsum()).astype(np.uint32)
