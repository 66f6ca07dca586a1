"""Muon (Jordan et al., 2024): momentum, orthogonalised before it is applied.

torch's own always multiplies in bfloat16, which is many times slower on a processor that emulates it.
"""

from collections.abc import Iterable
from typing import Any

import torch
from torch import Tensor

from kakari.training.networks.layers import fastest_dtype

_MOMENTUM = 0.9
_STEPS = 4
_A, _B, _C = 3.4445, -4.7750, 2.0315  # of the polynomial that drives singular values towards 1
_ADAM_RMS = 0.2  # updates are scaled to the usual size of Adam's, so that the two take like rates


class Muon(torch.optim.Optimizer):
    def __init__(self, matrices: Iterable[Tensor], rate: float, weight_decay: float) -> None:
        super().__init__(matrices, {"lr": rate, "weight_decay": weight_decay})

    @torch.no_grad()
    def step(self, closure: Any = None) -> Any:
        for group in self.param_groups:
            for matrix in group["params"]:
                if matrix.grad is None:
                    continue
                momentum = self.state[matrix].setdefault("momentum", torch.zeros_like(matrix))
                momentum.lerp_(matrix.grad, 1 - _MOMENTUM)
                update = orthogonalised(matrix.grad.lerp(momentum, _MOMENTUM))
                matrix.mul_(1 - group["lr"] * group["weight_decay"])
                matrix.sub_(update, alpha=group["lr"] * _ADAM_RMS * max(matrix.shape) ** 0.5)


def orthogonalised(matrix: Tensor) -> Tensor:
    """With the same singular vectors, and singular values near 1, by Newton-Schulz iteration."""
    if len(matrix) > matrix.shape[1]:
        return orthogonalised(matrix.T).T
    result: Tensor = (matrix / matrix.norm().clamp(min=1e-7)).to(fastest_dtype())
    for _ in range(_STEPS):
        gram = result @ result.T
        result = result.addmm(gram.addmm(gram, gram, beta=_B, alpha=_C), result, beta=_A)
    return result
