"""The trainable twin of `network.py`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import embedding_bag, pad

from kakari.models.core.arrays import Array, positions_within
from kakari.models.parser.features import DISTANCES, VECTOR_ROW, Layout
from kakari.models.parser.network import current_name
from kakari.models.parser.outputs import COLUMNS, CORE_CASES, REFERENTS


@dataclass(frozen=True)
class Shape:
    embedding: int
    token_state: int
    token_layers: int
    bunsetsu_state: int
    bunsetsu_layers: int
    arc_hidden: int
    lemmas: int = 12_000  # the commonest have embeddings of their own
    characters: int = 2_500


def usual_size(size: int) -> int:
    """Rounded up to three significant binary digits.

    torch compiles a kernel for each new shape in bfloat16, which with free shapes takes as long as the arithmetic.
    """
    step = 1 << max(size.bit_length() - 3, 0)
    return math.ceil(size / step) * step


class Linear(nn.Linear):
    def forward(self, input: Tensor) -> Tensor:
        padding = usual_size(len(input)) - len(input)
        return super().forward(pad(input, (0, 0, 0, padding)))[: len(input)]


class BiLSTM(nn.Module):
    """Two one-way LSTMs over padded batches: packed sequences miss torch's fast CPU path."""

    def __init__(self, inputs: int, size: int) -> None:
        super().__init__()
        self.directions = nn.ModuleList(nn.LSTM(inputs, size) for _ in range(2))

    def forward(self, inputs: Tensor, lengths: Array) -> Tensor:
        sequences, steps = np.repeat(np.arange(len(lengths)), lengths), positions_within(lengths)
        height, width = usual_size(int(lengths.max())), usual_size(len(lengths))
        outputs = []
        for lstm, order in zip(self.directions, (steps, lengths[sequences] - 1 - steps), strict=True):
            places = order * width + sequences
            sources = np.zeros(height * width, int)  # padding may hold anything, since it comes after what is read
            sources[places] = np.arange(len(places))
            padded = _rows(inputs, sources.reshape(height, width))
            outputs.append(_rows(lstm(padded)[0].flatten(0, 1), places))
        return torch.cat(outputs, dim=1)

    def restore(self, input: Tensor, state: Tensor, bias: Tensor) -> None:
        for lstm, *own in zip(self.directions, input.mT, state.mT, bias, torch.zeros_like(bias), strict=True):
            lstm.load_state_dict(
                dict(zip(("weight_ih_l0", "weight_hh_l0", "bias_ih_l0", "bias_hh_l0"), own, strict=True))
            )

    def export(self) -> dict[str, Tensor]:
        ways = [lstm.state_dict() for lstm in self.directions]
        return {
            "input": torch.stack([way["weight_ih_l0"].T for way in ways]),
            "state": torch.stack([way["weight_hh_l0"].T for way in ways]),
            "bias": torch.stack([way["bias_ih_l0"] + way["bias_hh_l0"] for way in ways]),
        }


class TorchNetwork(nn.Module):
    def __init__(
        self, shape: Shape, features: int, word_vectors: Array, dropout: float, contexts: Array | None = None
    ) -> None:
        """`contexts` is a sample of the encoder's states, if the network is to read them."""
        super().__init__()
        token_width, width, summary = 2 * shape.token_state, 2 * shape.bunsetsu_state, shape.arc_hidden // 2
        self.word_vectors = torch.from_numpy(word_vectors)
        self.dropout = dropout
        self.embedding = nn.Parameter(0.1 * torch.randn(features, shape.embedding))
        self.vector = Linear(word_vectors.shape[1], shape.embedding)
        nn.init.normal_(self.vector.weight, std=0.5)
        if contexts is not None:
            self.context = Linear(contexts.shape[1], shape.embedding)
            self.context_mean = nn.Buffer(torch.from_numpy(contexts.mean(axis=0)))
            self.context_deviation = nn.Buffer(torch.from_numpy(contexts.std(axis=0) + 1e-3))
        self.token_layers = nn.ModuleList(
            BiLSTM(token_width if layer else shape.embedding, shape.token_state) for layer in range(shape.token_layers)
        )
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
        columns = torch.from_numpy(encoded.astype(np.int64))
        states = embedding_bag(columns[:, :VECTOR_ROW], self.embedding, mode="sum")
        states = self._drop(states + self.vector(self.word_vectors[columns[:, VECTOR_ROW]]))
        if contexts is not None:
            standardised = (torch.from_numpy(contexts) - self.context_mean) / self.context_deviation
            states = states + self.context(self._drop(standardised))
        for layer in self.token_layers:
            states = self._drop(layer(states, lengths))
        start_logits = self.start(self.start_hidden(states).relu())[:, 0]

        states = alone = self.bunsetsu(_rows(states, layout.anchors).flatten(1)).tanh()
        for layer in self.bunsetsu_layers:
            states = states + layer(self._drop(states), layout.sizes)
        states, summaries = self._drop(states), self.summary(self._drop(alone))
        dependent, head = _rows(self.dependent(states), layout.dependents), _rows(self.head(states), layout.heads)
        hidden = self.similarity(_rows(summaries, layout.dependents) * _rows(summaries, layout.heads))
        hidden = hidden + dependent * head + dependent + head + _rows(self.distance, layout.distances)
        referents = self.referents(states).view(-1, len(CORE_CASES), len(REFERENTS))
        return start_logits.float(), self.arc(hidden.relu()).float(), referents.float()

    def export(self) -> dict[str, Array]:
        """The weights under the names, and in the shapes, that `network.py` reads."""
        weights: dict[str, Tensor] = dict([*self.named_parameters(recurse=False), *self.named_buffers()])
        for name, module in self.named_modules():
            if isinstance(module, nn.Linear):
                weights |= {f"{name}.weight": module.weight.T, f"{name}.bias": module.bias}
            elif isinstance(module, BiLSTM):
                weights |= {f"{name}.{part}": tensor for part, tensor in module.export().items()}
        return {name: tensor.detach().half().numpy() for name, tensor in weights.items()}

    @torch.no_grad()
    def restore(self, arrays: Mapping[str, Array]) -> None:
        """The inverse of `export`. Outputs that the arrays lack, as those of format 1 do, stay as they are."""
        weights = {current_name(name): torch.tensor(array) for name, array in arrays.items()}
        for name, table in self.named_parameters(recurse=False):
            table.copy_(weights[name])
        for name, module in self.named_modules():
            if isinstance(module, nn.Linear) and f"{name}.bias" in weights:
                outputs = slice(len(weights[f"{name}.bias"]))
                module.weight[outputs], module.bias[outputs] = weights[f"{name}.weight"].T, weights[f"{name}.bias"]
            elif isinstance(module, BiLSTM):
                module.restore(*(weights[f"{name}.{part}"] for part in ("input", "state", "bias")))

    def _drop(self, states: Tensor) -> Tensor:
        if not self.training or not self.dropout:
            return states
        # Random bytes cost a tenth of the Bernoulli samples that torch's own dropout draws.
        noise = torch.empty(states.numel() // 8 + 1, dtype=torch.int64).random_(-(1 << 63), None).view(torch.uint8)
        kept = noise[: states.numel()].view(states.shape) >= round(256 * self.dropout)
        return states * kept.to(states.dtype).div_(1 - self.dropout)


def _rows(table: Tensor, indices: Array) -> Tensor:
    return table.index_select(0, torch.from_numpy(indices.ravel())).view(*indices.shape, table.shape[1])


@cache
def fastest_dtype() -> torch.dtype:
    """Where the processor has bfloat16, that is much faster; emulated, it is slower."""
    return torch.bfloat16 if torch.cpu.get_capabilities().get("avx512_bf16") else torch.float32
