"""What fills each bunsetsu's ガ, ヲ and ニ: one softmax over the referents and the other bunsetsu."""

from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.parser.features import REACH, Layout
from kakari.models.parser.outputs import DEPENDENT_FILLS, HEAD_FILLS, REFERENTS, Logits

LARGEST_LOGIT = 40  # bounding the logits spares the softmax a search for each one's maximum
CANDIDATES = 3  # of all the bunsetsu that might fill a case, the likeliest are passed on


class Fillers(NamedTuple):
    """What later stages know of each bunsetsu's core cases. For a single one, the first axis is left out."""

    probabilities: Array  # (bunsetsu, core cases, referents and then candidates)
    offsets: Array  # (bunsetsu, core cases, candidates): from the predicate to each; 0 where there are fewer

    def of_candidate(self, offset: int) -> Array:
        """For each core case, the probability of the bunsetsu this far from the predicate."""
        own: Array = np.vecdot(self.probabilities[..., len(REFERENTS) :], self.offsets == offset)
        return own


class FillerProbabilities(NamedTuple):
    """For one bunsetsu and case, the three add up to 1."""

    referents: Array  # (bunsetsu, core cases, referents)
    dependents: Array  # (candidate arcs, core cases): that the arc's dependent fills this case of its head
    heads: Array  # and the other way round


def filler_probabilities(logits: Logits, layout: Layout) -> FillerProbabilities | None:
    if logits.referents is None:
        return None
    referents, dependents, heads = (
        np.exp(some.clip(-LARGEST_LOGIT, LARGEST_LOGIT))
        for some in (logits.referents, logits.arcs[:, DEPENDENT_FILLS], logits.arcs[:, HEAD_FILLS])
    )
    totals = referents.sum(axis=2)
    np.add.at(totals, layout.heads, dependents)
    np.add.at(totals, layout.dependents, heads)
    return FillerProbabilities(
        referents / totals[:, :, None], dependents / totals[layout.heads], heads / totals[layout.dependents]
    )


def likeliest_fillers(found: FillerProbabilities, layout: Layout) -> Fillers:
    is_near = layout.heads - layout.dependents <= REACH  # an arc to the root may be longer
    dependents, heads = layout.dependents[is_near], layout.heads[is_near]
    distances = heads - dependents
    reach = max(distances.max(initial=0), CANDIDATES)
    by_offset = np.zeros((*found.referents.shape[:2], 2 * reach + 1), np.float32)  # the predicate is in the middle
    by_offset[heads, :, reach - distances] = found.dependents[is_near]
    by_offset[dependents, :, reach + distances] = found.heads[is_near]
    best = np.argsort(-by_offset, axis=2, kind="stable")[:, :, :CANDIDATES]
    probabilities = np.take_along_axis(by_offset, best, axis=2)
    return Fillers(np.concatenate([found.referents, probabilities], axis=2), (best - reach) * (probabilities > 0))
