"""The training loop: batches, the optimisers' schedule, and a checkpoint after each epoch."""

import hashlib
import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

import torch

from kakari.corpus.progress import note, progress
from kakari.models.core.store import replacing
from kakari.training.networks.layers import Twin, usual_size
from kakari.training.networks.muon import Muon

FINE_TUNING_PACE = 0.4
_BATCH_TOKENS = 2000
_ADAM_RATE, _MUON_RATE = 4e-3, 6e-3
_WEIGHT_DECAY = 0.05
_WARM_UP, _DECAY = 0.02, 0.7  # the shares of training in which the rate rises from 0, and falls to it


Example = TypeVar("Example")
Size = tuple[int, ...]  # an example's tokens, and then whatever else is padded


@contextmanager
def checkpoint_in(folder: Path, *recipe: object) -> Iterator[Path]:
    """A file that only the same recipe resumes from. It is removed if the block finishes."""
    checkpoint = folder / f"checkpoint-{hashlib.sha256(repr(recipe).encode()).hexdigest()[:8]}.pt"
    yield checkpoint
    checkpoint.unlink()


def with_distilled(labelled: list[Example], distilled: list[Example], epochs: int, passes: int) -> list[list[Example]]:
    """Epochs that each have all the labelled examples, and the next share of so many passes over the distilled."""
    share = min(len(distilled), len(distilled) * passes // epochs)
    return [
        labelled + [distilled[index % len(distilled)] for index in range(epoch * share, (epoch + 1) * share)]
        for epoch in range(epochs)
    ]


def fit(
    network: Twin,
    loss_of: Callable[[Sequence[Example]], torch.Tensor],
    epochs: Sequence[Sequence[Example]],
    size_of: Callable[[Example], Size],
    seed: int,
    checkpoint: Path,
    pace: float = 1.0,
    batch_tokens: int = _BATCH_TOKENS,
) -> None:
    """`loss_of` sums over a batch, `epochs` has the examples of each, and `pace` scales the learning rates."""
    optimisers = _optimisers(network)
    parts: list[torch.nn.Module | torch.optim.Optimizer] = [network, *optimisers]
    done = 0
    if checkpoint.exists():
        done, states = torch.load(checkpoint, weights_only=True)
        for part, state in zip(parts, states, strict=True):
            part.load_state_dict(state)
        note(f"resuming after epoch {done}")
    for epoch in range(done, len(epochs)):
        torch.manual_seed(seed * len(epochs) + epoch)
        batches = _batches(epochs[epoch], size_of, batch_tokens, random.Random(f"{seed}/{epoch}"))
        total = 0.0
        for step, batch in enumerate(progress(batches, f"epoch {epoch + 1}"), 1):
            elapsed = (epoch + step / (len(batches) + 1)) / len(epochs)
            loss = loss_of(batch) / batch_tokens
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


def _optimisers(network: Twin) -> list[torch.optim.Optimizer]:
    """Muon for the inner matrices, which it fits in fewer epochs than Adam does, and Adam for the rest."""
    matrices: list[torch.Tensor] = []
    others: list[torch.Tensor] = []
    for name, weights in network.named_parameters():
        is_inner = weights.ndim == 2 and name.partition(".")[0] not in network.outer_layers
        (matrices if is_inner else others).append(weights)
    return [
        torch.optim.AdamW(others, _ADAM_RATE, betas=(0.9, 0.98), weight_decay=_WEIGHT_DECAY, fused=True),
        Muon(matrices, _MUON_RATE, _WEIGHT_DECAY),
    ]


def _batches(
    examples: Sequence[Example], size_of: Callable[[Example], Size], batch_tokens: int, generator: random.Random
) -> list[list[Example]]:
    """Sentences of about one length go together, so that little is padding."""

    def padded_size(example: Example) -> Size:
        length, *others = size_of(example)
        return usual_size(length), *others

    batches: list[list[Example]] = [[]]
    for example in sorted(generator.sample(examples, len(examples)), key=padded_size):
        if len(batches[-1]) >= usual_size(max(batch_tokens // padded_size(example)[0], 1)):
            batches.append([])
        batches[-1].append(example)
    generator.shuffle(batches)
    return batches
