"""The training loop: batches, the optimisers' schedule, and a checkpoint after each epoch."""

import random
from collections.abc import Callable, Sequence
from pathlib import Path

import torch

from kakari.corpus.progress import note, progress
from kakari.models.core.store import replacing
from kakari.training.parser.examples import Example
from kakari.training.parser.muon import Muon
from kakari.training.parser.torch_network import TorchNetwork, usual_size

_BATCH_TOKENS = 2000
_ADAM_RATE, _MUON_RATE = 4e-3, 6e-3
_WEIGHT_DECAY = 0.05
_OUTER_LAYERS = ("embedding", "distance", "start", "arc", "referents")  # tables and outputs
_WARM_UP, _DECAY = 0.02, 0.7  # the shares of training in which the rate rises from 0, and falls to it


def fit(
    network: TorchNetwork,
    loss_of: Callable[[Sequence[Example]], torch.Tensor],
    epochs: Sequence[Sequence[Example]],
    seed: int,
    checkpoint: Path,
    pace: float = 1.0,
) -> None:
    """`pace` scales the learning rates."""
    optimisers = _optimisers(network)
    parts = [network, *optimisers]
    done = 0
    if checkpoint.exists():
        done, states = torch.load(checkpoint, weights_only=True)
        for part, state in zip(parts, states, strict=True):
            part.load_state_dict(state)
        note(f"resuming after epoch {done}")
    for epoch in range(done, len(epochs)):
        torch.manual_seed(seed * len(epochs) + epoch)
        batches = _batches(epochs[epoch], random.Random(f"{seed}/{epoch}"))
        total = 0.0
        for step, batch in enumerate(progress(batches, f"epoch {epoch + 1}"), 1):
            elapsed = (epoch + step / (len(batches) + 1)) / len(epochs)
            loss = loss_of(batch) / _BATCH_TOKENS
            network.zero_grad()
            torch.autograd.backward(loss)
            torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0, foreach=True)
            for optimiser in optimisers:
                optimiser.param_groups[0]["lr"] = optimiser.defaults["lr"] * pace * _rate_share(elapsed)
                optimiser.step()
            total += loss.item()
        with replacing(checkpoint) as file:
            torch.save((epoch + 1, [part.state_dict() for part in parts]), file)
        note(f"epoch {epoch + 1} of {len(epochs)}: loss {total / len(batches):.4f}")


def _rate_share(elapsed: float) -> float:
    return min(elapsed / _WARM_UP, 1, (1 - elapsed) / _DECAY)


def _optimisers(network: TorchNetwork) -> list[torch.optim.Optimizer]:
    """Muon for the inner matrices, which it fits in fewer epochs than Adam does, and Adam for the rest."""
    matrices: list[torch.Tensor] = []
    others: list[torch.Tensor] = []
    for name, weights in network.named_parameters():
        is_inner = weights.ndim == 2 and name.partition(".")[0] not in _OUTER_LAYERS
        (matrices if is_inner else others).append(weights)
    return [
        torch.optim.AdamW(others, _ADAM_RATE, betas=(0.9, 0.98), weight_decay=_WEIGHT_DECAY, fused=True),
        Muon(matrices, _MUON_RATE, _WEIGHT_DECAY),
    ]


def _batches(examples: Sequence[Example], generator: random.Random) -> list[list[Example]]:
    """Sentences of about one length go together, so that little is padding."""
    batches: list[list[Example]] = [[]]
    shuffled = generator.sample(examples, len(examples))
    for example in sorted(shuffled, key=lambda example: (usual_size(len(example.spans)), len(example.labels.arcs))):
        if len(batches[-1]) >= _batch_size(len(example.spans)):
            batches.append([])
        batches[-1].append(example)
    generator.shuffle(batches)
    return batches


def _batch_size(length: int) -> int:
    return usual_size(max(_BATCH_TOKENS // usual_size(length), 1))
