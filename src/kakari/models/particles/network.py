"""The network's arithmetic in numpy. `training/particles/torch_network.py` is its trainable twin.

A particle is predicted from its own chunk, the LSTM's states on either side of that, and the later chunk that it
attends to, which is mostly its predicate. None of these has read the particle itself, so one pass serves them all.
"""

from collections.abc import Mapping

import numpy as np

from kakari.models.core.arrays import Array, softmax
from kakari.models.networks.lstm import BiLSTM, Schedule
from kakari.models.particles.chunks import PARTICLE, Chunks


class Network:
    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self._embedding, self._scales = arrays["embedding"], arrays["embedding_scales"]
        dense = {name: array for name, array in arrays.items() if not name.startswith(("embedding", "features"))}
        self._weights = {name: array.astype(np.float32) for name, array in dense.items()}
        self._lstm = BiLSTM(*(self._weights.pop(f"lstm.{part}") for part in ("input", "state", "bias")))
        self.word_width: int = self._embedding.shape[1]

    def embed(self, features: Array, vectors: Array) -> Array:
        """(words, `word_width`), from the numbers of their features and from their word vectors."""
        own: Array = (self._embedding[features] * self._scales[features, None].astype(np.float32)).sum(axis=1)
        return own + self._linear("vector", vectors)

    def __call__(self, words: Array, chunks: Chunks) -> Array:
        """(particles of the batch, `PARTICLES`): the probability of each in that place."""
        alone = self._linear("chunk", self._bag_sums(words, chunks))
        states = self._lstm(alone + self._weights["particle"].take(chunks.particles, 0), Schedule(chunks.sizes))
        alone, states = _with_outside(alone), _with_outside(states)
        forward, backward = np.hsplit(states, 2)

        marked, before, after = chunks.neighbours()
        own, left, right = alone[marked], forward[before], backward[after[:, 0]]
        candidates = backward[after]  # (particles, `REACH`, state)
        query = self._linear("query", np.hstack([own, right]))
        scores = (candidates @ query[:, :, None])[:, :, 0] + self._weights["distance"]
        attention = softmax(np.where(after < 0, np.float32(-1e4), scores))[:, None]
        attended = np.hstack([(attention @ alone[after])[:, 0], (attention @ candidates)[:, 0]])
        product = self._linear("noun", own) * self._linear("predicate", attended)
        hidden = np.maximum(self._linear("hidden", np.hstack([own, left, right, attended, product])), 0)
        return softmax(self._linear("output", np.maximum(self._linear("second", hidden), 0)))

    def _bag_sums(self, words: Array, chunks: Chunks) -> Array:
        """(chunks, roles × `word_width`). The words of a bag are neighbours."""
        places, bags, weights = chunks.bags()
        firsts = np.flatnonzero(np.diff(bags, prepend=-1))
        sums = np.zeros((len(chunks.particles) * PARTICLE, self.word_width), np.float32)
        sums[bags[firsts]] = np.add.reduceat(words[places] * weights[:, None], firsts)
        return sums.reshape(len(chunks.particles), -1)

    def _linear(self, name: str, inputs: Array) -> Array:
        outputs: Array = inputs.dot(self._weights[f"{name}.weight"])
        outputs += self._weights[f"{name}.bias"]
        return outputs


def _with_outside(rows: Array) -> Array:
    """With a row of zeros for chunk -1."""
    return np.vstack([rows, np.zeros_like(rows[:1])])
