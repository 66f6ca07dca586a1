"""From encoded tokens to their states, in numpy. `training/networks/reader.py` is its trainable twin."""

from collections.abc import Mapping

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.networks.embeddings import dequantised
from kakari.models.networks.lstm import BiLSTM, Schedule
from kakari.models.networks.tokens import VECTOR_ROW


class TokenReader:
    """The bottom of a network: each token's embeddings are added up, and LSTMs read the sentence."""

    def __init__(self, arrays: Mapping[str, Array], word_vectors: Array) -> None:
        self.weights = {name: array.astype(np.float32) for name, array in dequantised(arrays).items()}
        self._projected_vectors = self.linear("vector", word_vectors)
        self._token_layers = self.lstm_layers("token_layers")

    def read(
        self, encoded: Array, lengths: Array, *, marks: Array | None = None, contexts: Array | None = None
    ) -> Array:
        """(tokens, width). `marks` are truth values that describe each token, and `contexts` an encoder's states."""
        states: Array = np.add.reduce(self.weights["embedding"].take(encoded.T[:VECTOR_ROW], 0))
        states += self._projected_vectors.take(encoded[:, VECTOR_ROW], 0)
        if marks is not None:
            states += marks.astype(np.float32).dot(self.weights["marks"])
        if contexts is not None:
            states += self.linear("context", self.standardised(contexts))
        schedule = Schedule(lengths)
        for layer in self._token_layers:
            states = layer(states, schedule)
        return states

    def standardised(self, contexts: Array) -> Array:
        """A few of an encoder's units are a hundred times as large as the rest."""
        scaled: Array = (contexts - self.weights["context_mean"]) / self.weights["context_deviation"]
        return scaled

    def linear(self, name: str, inputs: Array) -> Array:
        outputs: Array = inputs.dot(self.weights[f"{name}.weight"])
        outputs += self.weights[f"{name}.bias"]
        return outputs

    def lstm_layers(self, name: str) -> list[BiLSTM]:
        layers: list[BiLSTM] = []
        while f"{(prefix := f'{name}.{len(layers)}')}.bias" in self.weights:
            layers.append(BiLSTM(*(self.weights.pop(f"{prefix}.{part}") for part in ("input", "state", "bias"))))
        return layers
