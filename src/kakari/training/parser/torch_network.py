"""The trainable twin of `network.py`."""

from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import embedding_bag

from kakari.models.core.arrays import Array, positions_within, starts_of
from kakari.models.parser.features import DISTANCES, VECTOR_ROW, Layout
from kakari.models.parser.scores import COLUMNS


@dataclass(frozen=True)
class Shape:
    embedding: int
    token_state: int
    token_layers: int
    bunsetsu_state: int
    bunsetsu_layers: int
    arc_hidden: int


class BiLSTM(nn.Module):
    """Two one-way LSTMs over padded batches: packed sequences miss torch's fast CPU path."""

    def __init__(self, inputs: int, size: int) -> None:
        super().__init__()
        self.directions = nn.ModuleList(nn.LSTM(inputs, size) for _ in range(2))

    def forward(self, inputs: Tensor, lengths: Array) -> Tensor:
        sequences, steps = np.repeat(np.arange(len(lengths)), lengths), positions_within(lengths)
        outputs = []
        for lstm, order in zip(self.directions, (steps, lengths[sequences] - 1 - steps), strict=True):
            places = order * len(lengths) + sequences
            sources = np.tile(starts_of(lengths), lengths.max())
            sources[places] = np.arange(len(places))
            padded = _rows(inputs, sources.reshape(-1, len(lengths)))
            outputs.append(_rows(lstm(padded)[0].flatten(0, 1), places))
        return torch.cat(outputs, dim=1)

    def export(self) -> dict[str, Tensor]:
        ways = [lstm.state_dict() for lstm in self.directions]
        return {
            "input": torch.stack([way["weight_ih_l0"].T for way in ways]),
            "state": torch.stack([way["weight_hh_l0"].T for way in ways]),
            "bias": torch.stack([way["bias_ih_l0"] + way["bias_hh_l0"] for way in ways]),
        }


class TorchNetwork(nn.Module):
    def __init__(self, shape: Shape, features: int, word_vectors: Array, dropout: float) -> None:
        super().__init__()
        token_width, width, traits = 2 * shape.token_state, 2 * shape.bunsetsu_state, shape.arc_hidden // 2
        self.word_vectors = torch.from_numpy(word_vectors)
        self.dropout = dropout
        self.embedding = nn.Parameter(0.1 * torch.randn(features, shape.embedding))
        self.vector = nn.Linear(word_vectors.shape[1], shape.embedding)
        nn.init.normal_(self.vector.weight, std=0.5)
        self.token_layers = nn.ModuleList(
            BiLSTM(token_width if layer else shape.embedding, shape.token_state) for layer in range(shape.token_layers)
        )
        self.start_hidden = nn.Linear(token_width, shape.token_state // 2)
        self.start = nn.Linear(shape.token_state // 2, 1)
        self.bunsetsu = nn.Linear(3 * token_width, width)
        self.bunsetsu_layers = nn.ModuleList(BiLSTM(width, shape.bunsetsu_state) for _ in range(shape.bunsetsu_layers))
        self.dependent = nn.Linear(width, shape.arc_hidden)
        self.head = nn.Linear(width, shape.arc_hidden)
        self.traits = nn.Linear(width, traits)
        self.likeness = nn.Linear(traits, shape.arc_hidden)
        self.distance = nn.Parameter(0.1 * torch.randn(2 * DISTANCES, shape.arc_hidden))
        self.arc = nn.Linear(shape.arc_hidden, COLUMNS)

    def forward(self, encoded: Array, lengths: Array, layout: Layout) -> tuple[Tensor, Tensor]:
        """The logits of bunsetsu starts, and those of the candidate arcs."""
        columns = torch.from_numpy(encoded.astype(np.int64))
        states = embedding_bag(columns[:, :VECTOR_ROW], self.embedding, mode="sum")
        states = self._drop(states + self.vector(self.word_vectors[columns[:, VECTOR_ROW]]))
        for layer in self.token_layers:
            states = self._drop(layer(states, lengths))
        start_logits = self.start(self.start_hidden(states).relu())[:, 0]

        states = alone = self.bunsetsu(_rows(states, layout.anchors).flatten(1)).tanh()
        for layer in self.bunsetsu_layers:
            states = states + layer(self._drop(states), layout.sizes)
        states, traits = self._drop(states), self.traits(self._drop(alone))
        dependent, head = _rows(self.dependent(states), layout.dependents), _rows(self.head(states), layout.heads)
        hidden = self.likeness(_rows(traits, layout.dependents) * _rows(traits, layout.heads))
        hidden = hidden + dependent * head + dependent + head + _rows(self.distance, layout.distances)
        return start_logits.float(), self.arc(hidden.relu()).float()

    def export(self) -> dict[str, Array]:
        """The weights under the names, and in the shapes, that `network.py` reads."""
        weights: dict[str, Tensor] = dict(self.named_parameters(recurse=False))
        for name, module in self.named_modules():
            if isinstance(module, nn.Linear):
                weights |= {f"{name}.weight": module.weight.T, f"{name}.bias": module.bias}
            elif isinstance(module, BiLSTM):
                weights |= {f"{name}.{part}": tensor for part, tensor in module.export().items()}
        return {name: tensor.detach().half().numpy() for name, tensor in weights.items()}

    def _drop(self, states: Tensor) -> Tensor:
        if not self.training or not self.dropout:
            return states
        # Random bytes cost a tenth of the Bernoulli samples that torch's own dropout draws.
        noise = torch.empty(states.numel() // 8 + 1, dtype=torch.int64).random_(-(1 << 63), None).view(torch.uint8)
        kept = noise[: states.numel()].view(states.shape) >= round(256 * self.dropout)
        return states * kept.to(states.dtype).div_(1 - self.dropout)


def _rows(table: Tensor, indices: Array) -> Tensor:
    return table.index_select(0, torch.from_numpy(indices.ravel())).view(*indices.shape, table.shape[1])
