"""Which pairs of bunsetsu the network scores."""

from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array, owners_of, positions_within, starts_of
from kakari.models.networks.tokens import IS_CONTENT
from kakari.models.parser.outputs import IMPOSSIBLE

REACH = 64  # a head is one of the next 63 bunsetsu or the root, which keeps long sentences linear
DISTANCES = 11  # buckets; arcs to the root have a second set
_DISTANCE_BUCKET = np.searchsorted([1, 2, 3, 4, 5, 6, 8, 11, 16, 24], np.arange(1, REACH + 1))


class Layout(NamedTuple):
    """The bunsetsu of a batch and their candidate arcs, all numbered across its sentences."""

    sizes: Array  # bunsetsu in each sentence
    anchors: Array  # each bunsetsu's first token, last content word and last token
    dependents: Array  # for each candidate arc, from here on
    heads: Array
    slots: Array  # which of its dependent's candidates it is
    distances: Array


def lay_out(encoded: Array, lengths: Array, is_start: Array) -> Layout:
    edges = np.concatenate([is_start, [True]]).nonzero()[0]
    firsts, lasts = edges[:-1], edges[1:] - 1
    latest_content = np.maximum.accumulate(np.arange(len(is_start)) * encoded[:, IS_CONTENT])
    anchors = np.array([firsts, np.maximum(latest_content[lasts], firsts), lasts]).T

    sizes = np.add.reduceat(is_start, starts_of(lengths), dtype=np.int64)
    roots = (sizes.cumsum() - 1).repeat(sizes)
    candidates = np.minimum(roots - np.arange(len(firsts)), REACH)
    dependents = owners_of(candidates)
    slots = positions_within(candidates)
    heads = np.where(slots == REACH - 1, roots[dependents], dependents + slots + 1)
    distances = _DISTANCE_BUCKET[slots] + DISTANCES * (heads == roots[dependents])
    return Layout(sizes, anchors, dependents, heads, slots, distances)


def by_slot(values: Array, layout: Layout) -> Array:
    """From one value for each candidate arc, a row for each bunsetsu with a column for each of its candidate heads."""
    table = np.full((len(layout.anchors), layout.slots.max(initial=0) + 1), IMPOSSIBLE, np.float32)
    table[layout.dependents, layout.slots] = values
    return table
