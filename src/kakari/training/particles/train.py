"""Train the particle model on raw text: hide each particle, and predict it from the rest of its sentence."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from torch.nn.functional import cross_entropy

from kakari.corpus.progress import note
from kakari.models.core.arrays import Array, ranges, starts_of
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import Provenance, StoredModel
from kakari.models.networks.embeddings import dequantised, quantised
from kakari.models.particles.chunks import NO_PARTICLE, Chunks, chunk, feature_names, syntax_of
from kakari.models.particles.model import FORMAT, encode
from kakari.models.vectors.model import WordVectors, load_vectors
from kakari.protocol.errors import InputError
from kakari.training.datasets.raw_text import Weight
from kakari.training.networks.fitting import checkpoint_in, fit
from kakari.training.particles.text import Text, read_text
from kakari.training.particles.torch_network import TorchNetwork
from kakari.training.provenance import UNRECORDED, building_on

_MOST_FEATURES, _LEAST_COUNT = 44_000, 5
_UNKNOWNS = "wpz"  # see `feature_names`
_BATCH_CHUNKS = 4000
_WORD_DROPOUT = 0.08  # of the words that a batch has once or twice
_PACE, _ADDING_PACE = 1.5, 0.05  # any faster, and a small text would make the shipped model forget


def train_particles(
    raw: Sequence[Path],
    output: Path,
    *,
    weights: Sequence[Weight] = (),
    epochs: int = 2,
    from_scratch: bool = False,
    vectors: Path | None = None,
    seed: int = 1,
    provenance: Provenance = UNRECORDED,
) -> None:
    """Unless `from_scratch`, training goes on from the shipped model, and the text's words join its vocabulary."""
    FORMAT.check_destination(output)
    word_vectors, shipped = load_vectors(vectors), None if from_scratch else FORMAT.open()
    if shipped:
        word_vectors.check_trained_with(shipped)
    text = read_text(raw, weights, epochs, seed)
    features = _choose_features(text, shipped)
    sentences = _Sentences(text, features, word_vectors)
    sizes = sentences.sizes()
    rounds = [[number for number in epoch.tolist() if sizes[number]] for epoch in text.epochs]
    if not all(rounds):
        raise InputError("too little text: no sentence has a noun with a case particle")
    note(f"{len(rounds[0])} sentences an epoch")

    torch.manual_seed(seed)
    network = TorchNetwork(len(features), word_vectors.matrix)
    if shipped:
        network.restore(_with_features(shipped, features))

    def loss_of(batch: Sequence[int]) -> torch.Tensor:
        return sentences.loss(network, np.array(batch))

    with checkpoint_in(output, weights, epochs, from_scratch, seed, provenance) as checkpoint:
        pace = _ADDING_PACE if shipped else _PACE
        fit(network, loss_of, rounds, lambda number: (sizes[number],), seed, checkpoint, pace, _BATCH_CHUNKS)
        config = {"vectors": word_vectors.fingerprint}
        arrays = {"features": features.array, **quantised(network.export())}
        FORMAT.save(output, arrays, config, building_on(shipped, provenance))


class _Sentences:
    def __init__(self, text: Text, features: StringIndex, vectors: WordVectors) -> None:
        self._text, self._starts, self._unknown_word = text, starts_of(text.lengths), features["w"]
        self._syntax = syntax_of(text.lexemes)
        self._features, self._vector_rows = encode(text.lexemes, features, vectors)

    def sizes(self) -> list[int]:
        """How many chunks each has, or 0 if it has no particle to predict."""
        sizes = []
        for start in range(0, len(self._starts), _BATCH_CHUNKS):
            _, chunks = self._read(np.arange(start, min(start + _BATCH_CHUNKS, len(self._starts))))
            has_particle = np.logical_or.reduceat(chunks.particles != NO_PARTICLE, starts_of(chunks.sizes))
            sizes += (chunks.sizes * has_particle).tolist()
        return sizes

    def loss(self, network: TorchNetwork, numbers: Array) -> torch.Tensor:
        words, chunks = self._read(numbers)
        distinct, places, counts = np.unique(words, return_inverse=True, return_counts=True)
        features = self._features[distinct]
        features[(torch.rand(len(distinct)).numpy() < _WORD_DROPOUT) & (counts < 3), 0] = self._unknown_word
        logits = network(features, self._vector_rows[distinct], places, chunks)
        written = torch.from_numpy(chunks.particles[chunks.particles != NO_PARTICLE])
        return cross_entropy(logits, written, reduction="sum")

    def _read(self, numbers: Array) -> tuple[Array, Chunks]:
        lengths = self._text.lengths[numbers]
        words = self._text.words[ranges(self._starts[numbers], lengths)]
        return words, chunk(self._syntax.take(words), lengths)


def _choose_features(text: Text, shipped: StoredModel | None) -> StringIndex:
    counts: Counter[str] = Counter()
    for lexeme, count in zip(text.lexemes, np.bincount(text.words).tolist(), strict=True):
        for name in feature_names(lexeme):
            counts[name] += count
    kept = StringIndex(shipped.arrays["features"]).strings() if shipped else _UNKNOWNS
    commonest = (name for name, count in counts.most_common(_MOST_FEATURES) if count >= _LEAST_COUNT)
    return StringIndex.build([*kept, *commonest])


def _with_features(shipped: StoredModel, features: StringIndex) -> dict[str, Array]:
    """The shipped weights, with a row for each of `features`. A new one starts as the unknown of its kind."""
    weights, known = dequantised(shipped.arrays), StringIndex(shipped.arrays["features"])
    rows = known.numbers(name if name in known else name[0] for name in features.strings())
    return weights | {"embedding": weights["embedding"][rows]}
