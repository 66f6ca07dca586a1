"""torch's layers, made fast on a CPU."""

import math
from collections.abc import Mapping
from functools import cache

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import pad

from kakari.models.core.arrays import Array, positions_within
from kakari.models.networks.embeddings import dequantised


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
            padded = rows(inputs, sources.reshape(height, width))
            outputs.append(rows(lstm(padded)[0].flatten(0, 1), places))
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


class Twin(nn.Module):
    """The trainable twin of a network in numpy."""

    outer_layers: tuple[str, ...]  # its tables and outputs, which are fitted apart from its inner matrices

    def export(self) -> dict[str, Array]:
        """The weights under the names, and in the shapes, that the numpy twin reads."""
        weights: dict[str, Tensor] = dict([*self.named_parameters(recurse=False), *self.named_buffers()])
        for name, module in self.named_modules():
            if isinstance(module, nn.Linear):
                weights |= {f"{name}.weight": module.weight.T, f"{name}.bias": module.bias}
            elif isinstance(module, BiLSTM):
                weights |= {f"{name}.{part}": tensor for part, tensor in module.export().items()}
        return {name: tensor.detach().half().numpy() for name, tensor in weights.items()}

    @torch.no_grad()
    def restore(self, arrays: Mapping[str, Array]) -> None:
        """The inverse of `export`. Outputs that the arrays lack, as those of an older format do, stay as they are."""
        weights = {name: torch.tensor(array) for name, array in dequantised(arrays).items()}
        for name, table in self.named_parameters(recurse=False):
            table.copy_(weights[name])
        for name, module in self.named_modules():
            if isinstance(module, nn.Linear) and f"{name}.bias" in weights:
                outputs = slice(len(weights[f"{name}.bias"]))
                module.weight[outputs], module.bias[outputs] = weights[f"{name}.weight"].T, weights[f"{name}.bias"]
            elif isinstance(module, BiLSTM):
                module.restore(*(weights[f"{name}.{part}"] for part in ("input", "state", "bias")))


def rows(table: Tensor, indices: Array) -> Tensor:
    return table.index_select(0, torch.from_numpy(indices.ravel())).view(*indices.shape, table.shape[1])


@cache
def fastest_dtype() -> torch.dtype:
    """Where the processor has bfloat16, that is much faster; emulated, it is slower."""
    return torch.bfloat16 if torch.cpu.get_capabilities().get("avx512_bf16") else torch.float32


def autocast() -> torch.autocast:
    return torch.autocast("cpu", torch.bfloat16, enabled=fastest_dtype() == torch.bfloat16)
