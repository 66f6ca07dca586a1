"""The trainable twin of `models/networks/reader.py`."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import embedding_bag

from kakari.models.core.arrays import Array
from kakari.models.core.lookup import StringIndex
from kakari.models.networks.tokens import LEMMA, VECTOR_ROW, feature_names, token_keys
from kakari.models.vectors.model import NO_ROW
from kakari.protocol import Token
from kakari.training.networks.layers import BiLSTM, Linear, Twin


@dataclass(frozen=True, kw_only=True)
class ReaderShape:
    embedding: int
    token_state: int
    token_layers: int
    lemmas: int = 12_000  # the commonest have embeddings of their own
    characters: int = 2_500


def choose_features(sentences: Iterable[Sequence[Token]], shape: ReaderShape) -> StringIndex:
    """All that are not rare, but only so many of the commonest lemmas, and of first and of last characters."""
    keys = Counter(key for tokens in sentences for key in token_keys(tokens))
    counts: Counter[str] = Counter()
    for key, count in keys.items():
        for name in feature_names(key):
            counts[name] += count
    most = {"w": shape.lemmas, "a": shape.characters, "z": shape.characters}
    chosen: dict[str, list[str]] = {name[0]: [] for name in counts}
    for name, count in counts.most_common():
        if count > 2 and len(chosen[name[0]]) < most.get(name[0], len(counts)):
            chosen[name[0]].append(name)
    return StringIndex.build([*chosen, *(name for names in chosen.values() for name in names)])


class TorchReader(Twin):
    def __init__(
        self,
        shape: ReaderShape,
        features: int,
        word_vectors: Array,
        dropout: float,
        *,
        marks: int = 0,
        contexts: Array | None = None,
    ) -> None:
        """`contexts` is a sample of an encoder's states, if the network is to read them."""
        super().__init__()
        self.word_vectors = torch.from_numpy(word_vectors)
        self.dropout = dropout
        self.embedding = nn.Parameter(0.1 * torch.randn(features, shape.embedding))
        self.vector = Linear(word_vectors.shape[1], shape.embedding)
        nn.init.normal_(self.vector.weight, std=0.5)
        if marks:
            self.marks = nn.Parameter(0.2 * torch.randn(marks, shape.embedding))
        if contexts is not None:
            self.context = Linear(contexts.shape[1], shape.embedding)
            self.context_mean = nn.Buffer(torch.from_numpy(contexts.mean(axis=0)))
            self.context_deviation = nn.Buffer(torch.from_numpy(contexts.std(axis=0) + 1e-3))
        width = 2 * shape.token_state
        self.token_layers = nn.ModuleList(
            BiLSTM(width if layer else shape.embedding, shape.token_state) for layer in range(shape.token_layers)
        )

    def read(
        self, encoded: Array, lengths: Array, *, marks: Array | None = None, contexts: Array | None = None
    ) -> Tensor:
        columns = torch.from_numpy(encoded.astype(np.int64))
        states = embedding_bag(columns[:, :VECTOR_ROW], self.embedding, mode="sum")
        states = states + self.vector(self.word_vectors[columns[:, VECTOR_ROW]])
        if marks is not None:
            with torch.autocast("cpu", enabled=False):  # which would compile a kernel for each number of tokens
                states = states + torch.from_numpy(marks).float() @ self.marks
        states = self.drop(states)
        if contexts is not None:
            standardised = (torch.from_numpy(contexts) - self.context_mean) / self.context_deviation
            states = states + self.context(self.drop(standardised))
        for layer in self.token_layers:
            states = self.drop(layer(states, lengths))
        return states

    def hide_words(self, encoded: Array, unknown_lemma: int) -> Array:
        """Word dropout, so that the network learns what to do with words that it does not know."""
        hides_lemma, hides_vector = torch.rand(2, len(encoded)).numpy() < self.dropout / 2
        hidden = encoded.copy()
        hidden[hides_lemma, LEMMA] = unknown_lemma
        hidden[hides_lemma & hides_vector, VECTOR_ROW] = NO_ROW
        return hidden

    def drop(self, states: Tensor) -> Tensor:
        if not self.training or not self.dropout:
            return states
        # Random bytes cost a tenth of the Bernoulli samples that torch's own dropout draws.
        noise = torch.empty(states.numel() // 8 + 1, dtype=torch.int64).random_(-(1 << 63), None).view(torch.uint8)
        kept = noise[: states.numel()].view(states.shape) >= round(256 * self.dropout)
        return states * kept.to(states.dtype).div_(1 - self.dropout)
