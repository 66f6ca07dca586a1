"""The cross-entropy of each of the network's outputs against a batch's labels."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits

from kakari.models.parser.features import Layout, lay_out
from kakari.models.parser.fillers import LARGEST_LOGIT
from kakari.models.parser.outputs import (
    ARC,
    DEPENDENT_CASE,
    DEPENDENT_FILLS,
    HEAD_CASE,
    HEAD_FILLS,
    IMPOSSIBLE,
    RELATION,
)
from kakari.models.parser.subwords import Encode, token_states
from kakari.training.networks.layers import autocast
from kakari.training.parser.examples import Example, Labels
from kakari.training.parser.torch_network import TorchNetwork

_UNLINKED_CASE_WEIGHT = 0.15  # pairs without an arc teach which arguments predicates share
_FILLER_WEIGHT = 0.5  # a bunsetsu has three fillers to one head, and the heads matter more


def total_loss(network: TorchNetwork, batch: Sequence[Example], unknown_lemma: int, encode: Encode | None) -> Tensor:
    texts, spans, each_encoded, each_labels = zip(*batch, strict=True)
    encoded, labels = np.concatenate(each_encoded), Labels(*map(np.concatenate, zip(*each_labels, strict=True)))
    lengths = np.array(list(map(len, spans)))
    layout = lay_out(encoded, lengths, labels.starts > 0.5)
    contexts = token_states(encode, texts, spans) if encode else None
    with autocast():
        starts, arcs, referents = network(network.hide_words(encoded, unknown_lemma), lengths, layout, contexts)

    wanted_starts, wanted_arcs, wanted_referents = (torch.from_numpy(array).float() for array in labels)
    return (
        binary_cross_entropy_with_logits(starts, wanted_starts, reduction="sum")
        + _arc_loss(arcs, wanted_arcs, layout)
        + _FILLER_WEIGHT * _filler_loss(arcs, referents, wanted_arcs, wanted_referents, layout)
    )


def _arc_loss(logits: Tensor, wanted: Tensor, layout: Layout) -> Tensor:
    """Of each bunsetsu's head, and of the arcs' kinds and cases."""
    places = torch.from_numpy(layout.dependents), torch.from_numpy(layout.slots)
    table = torch.full((len(layout.anchors), layout.slots.max(initial=0) + 1), IMPOSSIBLE)
    loss = -wanted[:, ARC] @ table.index_put(places, logits[:, ARC]).log_softmax(1)[places]
    case_weights = wanted[:, ARC] + _UNLINKED_CASE_WEIGHT
    for columns, weights in (RELATION, wanted[:, ARC]), (DEPENDENT_CASE, case_weights), (HEAD_CASE, case_weights):
        loss = loss - weights @ (wanted[:, columns] * logits[:, columns].log_softmax(1)).sum(1)
    return loss


def _filler_loss(
    arcs: Tensor, referents: Tensor, wanted_arcs: Tensor, wanted_referents: Tensor, layout: Layout
) -> Tensor:
    """Over the softmax of `filler_probabilities`."""
    bunsetsu = np.arange(len(referents)).repeat(referents.shape[2])
    predicates = torch.from_numpy(np.concatenate([bunsetsu, layout.heads, layout.dependents]))

    def options(arcs: Tensor, referents: Tensor) -> Tensor:
        """(options of all predicates, core cases)"""
        return torch.cat([referents.transpose(1, 2).flatten(0, 1), arcs[:, DEPENDENT_FILLS], arcs[:, HEAD_FILLS]])

    logits = options(arcs, referents).clamp(-LARGEST_LOGIT, LARGEST_LOGIT)
    totals = torch.zeros(referents.shape[:2]).index_add(0, predicates, logits.exp())
    return (options(wanted_arcs, wanted_referents) * (totals.log().index_select(0, predicates) - logits)).sum()
