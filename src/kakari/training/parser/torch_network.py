"""The trainable twin of `network.py`."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn

from kakari.models.core.arrays import Array
from kakari.models.parser.features import DISTANCES, Layout
from kakari.models.parser.outputs import COLUMNS, CORE_CASES, REFERENTS
from kakari.training.networks.layers import BiLSTM, Linear, rows
from kakari.training.networks.reader import ReaderShape, TorchReader


@dataclass(frozen=True, kw_only=True)
class Shape(ReaderShape):
    bunsetsu_state: int
    bunsetsu_layers: int
    arc_hidden: int


class TorchNetwork(TorchReader):
    outer_layers = ("embedding", "distance", "start", "arc", "referents")

    def __init__(
        self, shape: Shape, features: int, word_vectors: Array, dropout: float, contexts: Array | None = None
    ) -> None:
        """`contexts` is a sample of the encoder's states, if the network is to read them."""
        super().__init__(shape, features, word_vectors, dropout, contexts=contexts)
        token_width, width, summary = 2 * shape.token_state, 2 * shape.bunsetsu_state, shape.arc_hidden // 2
        self.start_hidden = Linear(token_width, shape.token_state // 2)
        self.start = Linear(shape.token_state // 2, 1)
        self.bunsetsu = Linear(3 * token_width, width)
        self.bunsetsu_layers = nn.ModuleList(BiLSTM(width, shape.bunsetsu_state) for _ in range(shape.bunsetsu_layers))
        self.dependent = Linear(width, shape.arc_hidden)
        self.head = Linear(width, shape.arc_hidden)
        self.summary = Linear(width, summary)
        self.similarity = Linear(summary, shape.arc_hidden)
        self.distance = nn.Parameter(0.1 * torch.randn(2 * DISTANCES, shape.arc_hidden))
        self.arc = Linear(shape.arc_hidden, COLUMNS)
        self.referents = Linear(width, len(CORE_CASES) * len(REFERENTS))

    def forward(
        self, encoded: Array, lengths: Array, layout: Layout, contexts: Array | None = None
    ) -> tuple[Tensor, Tensor, Tensor]:
        """The logits of bunsetsu starts, of the candidate arcs, and of the referents."""
        states = self.read(encoded, lengths, contexts=contexts)
        start_logits = self.start(self.start_hidden(states).relu())[:, 0]

        states = alone = self.bunsetsu(rows(states, layout.anchors).flatten(1)).tanh()
        for layer in self.bunsetsu_layers:
            states = states + layer(self.drop(states), layout.sizes)
        states, summaries = self.drop(states), self.summary(self.drop(alone))
        dependent, head = rows(self.dependent(states), layout.dependents), rows(self.head(states), layout.heads)
        hidden = self.similarity(rows(summaries, layout.dependents) * rows(summaries, layout.heads))
        hidden = hidden + dependent * head + dependent + head + rows(self.distance, layout.distances)
        referents = self.referents(states).view(-1, len(CORE_CASES), len(REFERENTS))
        return start_logits.float(), self.arc(hidden.relu()).float(), referents.float()
