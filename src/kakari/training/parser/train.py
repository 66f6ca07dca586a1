"""Train a parser on treebanks and, given teachers, on their parses of raw text."""

import hashlib
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import numpy as np
import torch
from torch.nn.functional import binary_cross_entropy_with_logits

from kakari.corpus.progress import note, progress
from kakari.models.core.folds import Fold
from kakari.models.core.store import Provenance, replacing
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.parser.features import LEMMA, VECTOR_ROW, TokenEncoder, lay_out
from kakari.models.parser.model import FORMAT, Parser
from kakari.models.parser.scores import ARC, DEPENDENT_CASE, HEAD_CASE, IMPOSSIBLE, RELATION
from kakari.models.vectors.model import NO_ROW, WordVectors
from kakari.protocol.errors import InputError
from kakari.training.datasets.knp import GoldSentence
from kakari.training.parser.examples import Example, choose_features, gold_example, taught_examples
from kakari.training.parser.torch_network import Shape, TorchNetwork

SHAPES = {
    "small": Shape(embedding=96, token_state=80, token_layers=1, bunsetsu_state=80, bunsetsu_layers=2, arc_hidden=96),
    "large": Shape(
        embedding=128, token_state=128, token_layers=2, bunsetsu_state=128, bunsetsu_layers=2, arc_hidden=160
    ),
}
_BATCH_TOKENS = 1000
_LEARNING_RATE = 3e-3
_UNLINKED_CASE_WEIGHT = 0.15  # pairs without an arc teach which arguments predicates share
_TEACHING_BATCH = 128
_RAW_PASSES = 3  # over all epochs, each raw sentence is seen this often


@dataclass(frozen=True)
class Recipe:
    size: str
    epochs: int
    seed: int
    held_out: Fold | None = None


def train_parser(
    treebank: Sequence[GoldSentence],
    raw: Sequence[str],
    teachers: Sequence[Parser],
    vectors: WordVectors,
    recipe: Recipe,
    output: Path,
    provenance: Provenance,
) -> None:
    if recipe.held_out:
        treebank = [gold for gold in treebank if not recipe.held_out.holds(gold.text)]
    tokenize = shared_tokenizer()
    features = choose_features(map(tokenize, chain((gold.text for gold in treebank), raw[: 4 * len(treebank)])))
    encoder = TokenEncoder(features, vectors)
    labelled = [example for gold in treebank if (example := gold_example(gold, tokenize(gold.text), encoder))]
    if not labelled:
        raise InputError("no sentence to train on: none has bunsetsu that fall on token boundaries")
    note(f"{len(labelled)} of {len(treebank)} treebank sentences align with the tokens")
    taught = list(_teach(raw, teachers, encoder))

    torch.manual_seed(recipe.seed)
    # Taught examples are too many to memorise, so they leave less for dropout to do.
    network = TorchNetwork(SHAPES[recipe.size], len(features), vectors.matrix, dropout=0.08 if taught else 0.3)
    checkpoint = output / f"checkpoint-{hashlib.sha256(repr((recipe, provenance)).encode()).hexdigest()[:8]}.pt"
    _fit(network, labelled, taught, features["w"], recipe, checkpoint)
    config = {"vectors": vectors.fingerprint, "held_out": recipe.held_out}
    FORMAT.save(output, {"features": features.array, **network.export()}, config, provenance)
    checkpoint.unlink()


def _teach(raw: Sequence[str], teachers: Sequence[Parser], encoder: TokenEncoder) -> Iterator[Example]:
    tokenize = shared_tokenizer()
    for start in progress(range(0, len(raw), _TEACHING_BATCH), "teaching"):
        if sentences := [tokens for text in raw[start : start + _TEACHING_BATCH] if (tokens := tokenize(text))]:
            yield from taught_examples(sentences, teachers, encoder)


def _fit(
    network: TorchNetwork,
    labelled: list[Example],
    taught: list[Example],
    unknown: int,
    recipe: Recipe,
    checkpoint: Path,
) -> None:
    optimiser = torch.optim.AdamW(network.parameters(), betas=(0.9, 0.98), weight_decay=0.05, fused=True)
    done = 0
    if checkpoint.exists():
        done, weights, moments = torch.load(checkpoint, weights_only=True)
        network.load_state_dict(weights)
        optimiser.load_state_dict(moments)
        note(f"resuming after epoch {done}")
    share = min(len(taught), len(taught) * _RAW_PASSES // recipe.epochs)
    for epoch in range(done, recipe.epochs):
        torch.manual_seed(recipe.seed * recipe.epochs + epoch)
        examples = labelled + [taught[index % len(taught)] for index in range(epoch * share, (epoch + 1) * share)]
        batches = _batches(examples, random.Random(f"{recipe.seed}/{epoch}"))
        total = 0.0
        for step, batch in enumerate(progress(batches, f"epoch {epoch + 1}"), 1):
            elapsed = (epoch + step / (len(batches) + 1)) / recipe.epochs
            optimiser.param_groups[0]["lr"] = _LEARNING_RATE * min(elapsed / 0.02, 1, (1 - elapsed) / 0.7)
            loss = _loss(network, batch, unknown)
            optimiser.zero_grad()
            torch.autograd.backward(loss)
            torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0, foreach=True)
            optimiser.step()
            total += loss.item()
        with replacing(checkpoint) as file:
            torch.save((epoch + 1, network.state_dict(), optimiser.state_dict()), file)
        note(f"epoch {epoch + 1} of {recipe.epochs}: loss {total / len(batches):.4f}")


def _batches(examples: list[Example], generator: random.Random) -> list[list[Example]]:
    """Sentences of about one length go together, so that little is padding."""
    batches: list[list[Example]] = [[]]
    shuffled = generator.sample(examples, len(examples))
    for example in sorted(shuffled, key=lambda example: (len(example.starts) // 3, len(example.arcs))):
        if len(batches[-1]) * len(example.starts) > _BATCH_TOKENS:
            batches.append([])
        batches[-1].append(example)
    generator.shuffle(batches)
    return batches


def _loss(network: TorchNetwork, batch: list[Example], unknown: int) -> torch.Tensor:
    encoded, starts, arcs = (np.concatenate(column) for column in zip(*batch, strict=True))
    lengths = np.array([len(example.starts) for example in batch])
    layout = lay_out(encoded, lengths, starts > 0.5)
    hidden = torch.rand(2, len(encoded)).numpy() < network.dropout / 2
    encoded[hidden[0], LEMMA], encoded[hidden[1] & hidden[0], VECTOR_ROW] = unknown, NO_ROW
    with torch.autocast("cpu", torch.bfloat16, enabled=_has_bfloat16()):
        start_logits, logits = network(encoded, lengths, layout)

    wanted = torch.from_numpy(arcs).float()
    places = torch.from_numpy(layout.dependents), torch.from_numpy(layout.slots)
    table = torch.full((len(layout.anchors), layout.slots.max(initial=0) + 1), IMPOSSIBLE)
    loss = binary_cross_entropy_with_logits(start_logits, torch.from_numpy(starts).float(), reduction="sum")
    loss = loss - wanted[:, ARC] @ table.index_put(places, logits[:, ARC]).log_softmax(1)[places]
    case_weights = wanted[:, ARC] + _UNLINKED_CASE_WEIGHT
    for columns, weights in (RELATION, wanted[:, ARC]), (DEPENDENT_CASE, case_weights), (HEAD_CASE, case_weights):
        loss = loss - weights @ (wanted[:, columns] * logits[:, columns].log_softmax(1)).sum(1)
    return loss / _BATCH_TOKENS


def _has_bfloat16() -> bool:
    """Where the processor has it, training is a third faster; emulated, it is slower."""
    return bool(torch.cpu.get_capabilities().get("avx512_bf16"))
