"""The network's arithmetic in numpy. `training/parser/torch_network.py` is its trainable twin."""

from collections.abc import Mapping

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.networks.lstm import Schedule
from kakari.models.networks.reader import TokenReader
from kakari.models.parser.features import Layout
from kakari.models.parser.outputs import CORE_CASES, REFERENTS, Logits

_ARCS_AT_ONCE = 1024  # small enough to stay in the processor's cache
_FORMAT_1_LAYERS = {"traits": "summary", "likeness": "similarity"}


class Network(TokenReader):
    def __init__(self, arrays: Mapping[str, Array], word_vectors: Array) -> None:
        super().__init__({current_name(name): array for name, array in arrays.items()}, word_vectors)
        self._by_distance = self.weights["distance"] + self.weights["similarity.bias"] - 1
        self._bunsetsu_layers = self.lstm_layers("bunsetsu_layers")

    def read_tokens(self, encoded: Array, lengths: Array, contexts: Array | None = None) -> tuple[Array, Array]:
        """Each token's state, and the logit of its starting a bunsetsu. `contexts` are the encoder's states, if any."""
        states = self.read(encoded, lengths, contexts=contexts)
        hidden = np.maximum(self.linear("start_hidden", states), 0)
        return states, self.linear("start", hidden)[:, 0]

    def score_arcs(self, token_states: Array, layout: Layout) -> Logits:
        alone = np.tanh(self.linear("bunsetsu", token_states.take(layout.anchors, 0).reshape(len(layout.anchors), -1)))
        states, schedule = alone, Schedule(layout.sizes)
        for layer in self._bunsetsu_layers:
            states = states + layer(states, schedule)
        # With the -1 in `_by_distance`, their product is d h + d + h.
        as_dependent, as_head = self.linear("dependent", states) + 1, self.linear("head", states) + 1
        summaries = self.linear("summary", alone)  # conjuncts are alike in themselves, whatever their context
        logits = np.empty((len(layout.heads), len(self.weights["arc.bias"])), np.float32)
        for start in range(0, len(logits), _ARCS_AT_ONCE):
            part = slice(start, start + _ARCS_AT_ONCE)
            dependents, heads = layout.dependents[part], layout.heads[part]
            hidden = as_dependent.take(dependents, 0) * as_head.take(heads, 0)
            hidden += (summaries.take(dependents, 0) * summaries.take(heads, 0)).dot(self.weights["similarity.weight"])
            hidden += self._by_distance.take(layout.distances[part], 0)
            logits[part] = self.linear("arc", np.maximum(hidden, 0, out=hidden))
        if "referents.bias" not in self.weights:
            return Logits(logits, None)
        return Logits(logits, self.linear("referents", states).reshape(-1, len(CORE_CASES), len(REFERENTS)))


def current_name(stored_name: str) -> str:
    layer, dot, part = stored_name.partition(".")
    return _FORMAT_1_LAYERS.get(layer, layer) + dot + part
