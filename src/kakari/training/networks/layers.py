"""torch's layers, made fast on a CPU."""

import math
from functools import cache

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import pad

from kakari.models.core.arrays import Array, positions_within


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


def rows(table: Tensor, indices: Array) -> Tensor:
    return table.index_select(0, torch.from_numpy(indices.ravel())).view(*indices.shape, table.shape[1])


@cache
def fastest_dtype() -> torch.dtype:
    """Where the processor has bfloat16, that is much faster; emulated, it is slower."""
    return torch.bfloat16 if torch.cpu.get_capabilities().get("avx512_bf16") else torch.float32


def autocast() -> torch.autocast:
    return torch.autocast("cpu", torch.bfloat16, enabled=fastest_dtype() == torch.bfloat16)
