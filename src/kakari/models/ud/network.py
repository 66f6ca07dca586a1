"""The network's arithmetic in numpy. `training/ud/torch_network.py` is its trainable twin."""

from collections.abc import Mapping

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.networks.lstm import Schedule
from kakari.models.networks.reader import TokenReader
from kakari.models.parser.features import Layout

ARC, RELATIONS = 0, slice(1, None)  # the columns of a candidate arc's logits
_ARCS_AT_ONCE = 2048  # small enough to stay in the processor's cache


class Network(TokenReader):
    def __init__(self, arrays: Mapping[str, Array], word_vectors: Array) -> None:
        super().__init__(arrays, word_vectors)
        self._chunk_layers = self.lstm_layers("chunk_layers")

    def score_arcs(self, token_states: Array, layout: Layout, places: Array) -> Array:
        """(candidate arcs, columns)"""
        ends = token_states.take(layout.anchors[:, [0, -1]], 0)  # (chunks, 2, width): its word, and its last token
        states, schedule = np.tanh(self.linear("chunk", ends.reshape(len(ends), -1))), Schedule(layout.sizes)
        for layer in self._chunk_layers:
            states = states + layer(states, schedule)
        as_dependent, as_head = self.linear("dependent", states), self.linear("head", states)
        logits = np.empty((len(layout.heads), len(self.weights["arc.bias"])), np.float32)
        for start in range(0, len(logits), _ARCS_AT_ONCE):
            part = slice(start, start + _ARCS_AT_ONCE)
            hidden = as_dependent.take(layout.dependents[part], 0) * as_head.take(layout.heads[part], 0)
            hidden += self.weights["distance"].take(layout.distances[part], 0)
            hidden += self.weights["place"].take(places[part], 0)
            logits[part] = self.linear("arc", np.maximum(hidden, 0, out=hidden))
        return logits
