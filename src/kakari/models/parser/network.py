"""The network's arithmetic in numpy. `training/parser/torch_network.py` is its trainable twin."""

from collections.abc import Mapping

import numpy as np

from kakari.models.core.arrays import Array
from kakari.models.parser.features import VECTOR_ROW, Layout
from kakari.models.parser.lstm import BiLSTM, Schedule
from kakari.models.parser.outputs import CORE_CASES, REFERENTS, Logits

_ARCS_AT_ONCE = 1024  # small enough to stay in the processor's cache
_FORMAT_1_LAYERS = {"traits": "summary", "likeness": "similarity"}


class Network:
    def __init__(self, arrays: Mapping[str, Array], word_vectors: Array) -> None:
        self._weights = weights = {current_name(name): array.astype(np.float32) for name, array in arrays.items()}
        self._projected_vectors = word_vectors @ weights["vector.weight"] + weights["vector.bias"]
        self._by_distance = weights["distance"] + weights["similarity.bias"] - 1
        self._token_layers = self._lstm_layers("token_layers")
        self._bunsetsu_layers = self._lstm_layers("bunsetsu_layers")

    def read_tokens(self, encoded: Array, lengths: Array, contexts: Array | None = None) -> tuple[Array, Array]:
        """Each token's state, and the logit of its starting a bunsetsu. `contexts` are the encoder's states, if any."""
        states = np.add.reduce(self._weights["embedding"].take(encoded.T[:VECTOR_ROW], 0))
        states += self._projected_vectors.take(encoded[:, VECTOR_ROW], 0)
        if contexts is not None:
            states += self._linear("context", self.standardised(contexts))
        schedule = Schedule(lengths)
        for layer in self._token_layers:
            states = layer(states, schedule)
        hidden = np.maximum(self._linear("start_hidden", states), 0)
        return states, self._linear("start", hidden)[:, 0]

    def standardised(self, contexts: Array) -> Array:
        """A few of an encoder's units are a hundred times as large as the rest."""
        scaled: Array = (contexts - self._weights["context_mean"]) / self._weights["context_deviation"]
        return scaled

    def score_arcs(self, token_states: Array, layout: Layout) -> Logits:
        alone = np.tanh(self._linear("bunsetsu", token_states.take(layout.anchors, 0).reshape(len(layout.anchors), -1)))
        states, schedule = alone, Schedule(layout.sizes)
        for layer in self._bunsetsu_layers:
            states = states + layer(states, schedule)
        # With the -1 in `_by_distance`, their product is d h + d + h.
        as_dependent, as_head = self._linear("dependent", states) + 1, self._linear("head", states) + 1
        summaries = self._linear("summary", alone)  # conjuncts are alike in themselves, whatever their context
        logits = np.empty((len(layout.heads), len(self._weights["arc.bias"])), np.float32)
        for start in range(0, len(logits), _ARCS_AT_ONCE):
            part = slice(start, start + _ARCS_AT_ONCE)
            dependents, heads = layout.dependents[part], layout.heads[part]
            hidden = as_dependent.take(dependents, 0) * as_head.take(heads, 0)
            hidden += (summaries.take(dependents, 0) * summaries.take(heads, 0)).dot(self._weights["similarity.weight"])
            hidden += self._by_distance.take(layout.distances[part], 0)
            logits[part] = self._linear("arc", np.maximum(hidden, 0, out=hidden))
        if "referents.bias" not in self._weights:
            return Logits(logits, None)
        return Logits(logits, self._linear("referents", states).reshape(-1, len(CORE_CASES), len(REFERENTS)))

    def _linear(self, name: str, inputs: Array) -> Array:
        outputs: Array = inputs.dot(self._weights[f"{name}.weight"])
        outputs += self._weights[f"{name}.bias"]
        return outputs

    def _lstm_layers(self, name: str) -> list[BiLSTM]:
        layers: list[BiLSTM] = []
        while f"{(prefix := f'{name}.{len(layers)}')}.bias" in self._weights:
            layers.append(BiLSTM(*(self._weights.pop(f"{prefix}.{part}") for part in ("input", "state", "bias"))))
        return layers


def current_name(stored_name: str) -> str:
    layer, dot, part = stored_name.partition(".")
    return _FORMAT_1_LAYERS.get(layer, layer) + dot + part
