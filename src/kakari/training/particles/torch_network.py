"""The trainable twin of `models/particles/network.py`."""

import torch
from torch import Tensor, nn
from torch.nn.functional import embedding_bag, pad

from kakari.models.core.arrays import Array
from kakari.models.particles.chunks import NO_PARTICLE, PARTICLE, PARTICLES, REACH, Chunks
from kakari.training.networks.layers import BiLSTM, Twin, rows

_EMBEDDING, _STATE, _HIDDEN = 64, 96, 256


class TorchNetwork(Twin):
    outer_layers = ("embedding", "particle", "output")

    def __init__(self, features: int, word_vectors: Array) -> None:
        super().__init__()
        self.word_vectors = torch.from_numpy(word_vectors)
        self.embedding = nn.Parameter(0.05 * torch.randn(features, _EMBEDDING))
        self.vector = nn.Linear(word_vectors.shape[1], _EMBEDDING)
        nn.init.normal_(self.vector.weight, std=0.5)
        self.chunk = nn.Linear(PARTICLE * _EMBEDDING, _STATE)
        self.particle = nn.Parameter(0.3 * torch.randn(NO_PARTICLE + 1, _STATE))
        self.lstm = BiLSTM(_STATE, _STATE)
        self.query = nn.Linear(2 * _STATE, _STATE)
        self.distance = nn.Parameter(-0.3 * torch.arange(REACH))
        self.noun = nn.Linear(_STATE, _STATE)
        self.predicate = nn.Linear(2 * _STATE, _STATE)
        self.hidden = nn.Linear(6 * _STATE, _HIDDEN)
        self.second = nn.Linear(_HIDDEN, _STATE)
        self.output = nn.Linear(_STATE, len(PARTICLES))

    def forward(self, features: Array, vector_rows: Array, words: Array, chunks: Chunks) -> Tensor:
        """(particles of the batch, `PARTICLES`). `words` are places in `features` and `vector_rows`."""
        embedded = embedding_bag(torch.from_numpy(features), self.embedding, mode="sum")
        embedded = embedded + self.vector(self.word_vectors[vector_rows])
        places, bags, weights = chunks.bags()
        weighted = _rows(embedded, words[places]) * torch.from_numpy(weights)[:, None]
        sums = torch.zeros(len(chunks.particles) * PARTICLE, _EMBEDDING).index_add(0, torch.from_numpy(bags), weighted)
        alone = self.chunk(sums.view(len(chunks.particles), -1))
        states = self.lstm(alone + _rows(self.particle, chunks.particles), chunks.sizes)
        forward, backward = pad(states, (0, 0, 0, 1)).chunk(2, dim=1)  # the last row stands for what is outside

        marked, before, after = chunks.neighbours()
        own, left, right = _rows(alone, marked), _rows(forward, before), _rows(backward, after[:, 0])
        candidates, query = _rows(backward, after), self.query(torch.cat([own, right], dim=1))
        scores = (candidates @ query[:, :, None])[:, :, 0] + self.distance - 1e4 * torch.from_numpy(after < 0)
        attention = scores.softmax(1)[:, None]
        attended = torch.cat([attention @ _rows(pad(alone, (0, 0, 0, 1)), after), attention @ candidates], dim=2)[:, 0]
        product = self.noun(own) * self.predicate(attended)
        hidden = self.hidden(torch.cat([own, left, right, attended, product], dim=1)).relu()
        logits: Tensor = self.output(self.second(hidden).relu())
        return logits


def _rows(table: Tensor, indices: Array) -> Tensor:
    return rows(table, indices % len(table))  # -1 is the last
