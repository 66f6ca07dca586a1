"""The trainable twin of `models/ud/network.py`, and its loss."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy

from kakari.models.core.arrays import Array
from kakari.models.parser.features import DISTANCES, lay_out
from kakari.models.parser.outputs import IMPOSSIBLE
from kakari.models.ud.evidence import MARKS, PLACES, Evidence, places_in_tree
from kakari.models.ud.network import ARC, RELATIONS
from kakari.training.networks.layers import BiLSTM, Linear, autocast, rows
from kakari.training.networks.reader import ReaderShape, TorchReader

SHAPE = ReaderShape(embedding=64, token_state=64, token_layers=1, lemmas=3000, characters=1200)
UNKNOWN = -100  # a label that torch's cross-entropy ignores
_CHUNK_STATE, _ARC_HIDDEN = 48, 64
_SMOOTHING = 0.03


class Example(NamedTuple):
    """A row of each for every token."""

    encoded: Array
    marks: Array
    steps: Array
    tags: Array
    leads: Array
    offsets: Array  # from a leader to its head, in tokens
    relations: Array  # of leaders


class TorchNetwork(TorchReader):
    outer_layers = ("embedding", "marks", "distance", "place", "tag", "arc")

    def __init__(self, features: int, word_vectors: Array, dropout: float, tags: int, relations: int) -> None:
        super().__init__(SHAPE, features, word_vectors, dropout, marks=len(MARKS))
        token_width, width = 2 * SHAPE.token_state, 2 * _CHUNK_STATE
        self.tag = Linear(token_width, tags)
        self.chunk = Linear(2 * token_width, width)
        self.chunk_layers = nn.ModuleList([BiLSTM(width, _CHUNK_STATE)])
        self.dependent, self.head = Linear(width, _ARC_HIDDEN), Linear(width, _ARC_HIDDEN)
        for layer in self.dependent, self.head:
            nn.init.ones_(layer.bias)  # so that their product starts out as their sum
        self.distance = nn.Parameter(0.1 * torch.randn(2 * DISTANCES, _ARC_HIDDEN) - 1)
        self.place = nn.Parameter(0.3 * torch.randn(PLACES, _ARC_HIDDEN))
        self.arc = Linear(_ARC_HIDDEN, 1 + relations)

    def loss(self, batch: Sequence[Example], unknown_lemma: int) -> Tensor:
        """The cross-entropy of the tags, of each leader's head among the true leaders, and of that arc's relation."""
        lengths = np.array([len(example.tags) for example in batch])
        joined = Example(*map(np.concatenate, zip(*batch, strict=True)))
        layout = lay_out(joined.encoded, lengths, joined.leads)
        places = places_in_tree(Evidence(joined.marks, joined.steps), layout)
        with autocast():
            states = self.read(self.hide_words(joined.encoded, unknown_lemma), lengths, marks=joined.marks)
            tag_logits = self.tag(states).float()
            states = self.chunk(rows(states, layout.anchors[:, [0, -1]]).flatten(1)).tanh()
            for layer in self.chunk_layers:
                states = states + layer(self.drop(states), layout.sizes)
            states = self.drop(states)
            hidden = rows(self.dependent(states), layout.dependents) * rows(self.head(states), layout.heads)
            hidden = hidden + rows(self.distance, layout.distances) + rows(self.place, places)
            logits = self.arc(hidden.relu()).float()

        dependents, heads = layout.anchors[layout.dependents, 0], layout.anchors[layout.heads, 0]
        right = np.flatnonzero(heads - dependents == joined.offsets[dependents])  # candidate arcs
        table = torch.full((len(layout.anchors), layout.slots.max(initial=0) + 1), IMPOSSIBLE)
        table = table.index_put((torch.from_numpy(layout.dependents), torch.from_numpy(layout.slots)), logits[:, ARC])
        return (
            _summed(tag_logits, joined.tags, _SMOOTHING)
            + _summed(rows(table, layout.dependents[right]), layout.slots[right])
            + _summed(rows(logits[:, RELATIONS], right), joined.relations[dependents[right]], _SMOOTHING)
        )


def _summed(logits: Tensor, labels: Array, smoothing: float = 0) -> Tensor:
    return cross_entropy(logits, torch.from_numpy(labels), reduction="sum", label_smoothing=smoothing)
