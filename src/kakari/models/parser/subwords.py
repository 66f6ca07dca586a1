"""An encoder's states, and how they are lined up with our tokens."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from kakari.models.core.arrays import Array
from kakari.protocol import Token

PROBE = "象は鼻が長い。"  # a model keeps its encoder's states for this, to know that encoder again


class EncoderSpec(NamedTuple):
    name: str  # on Hugging Face, or a folder
    layers: tuple[int, ...] = (5, 7)  # the middle ones know most about syntax; their states are averaged


class Subwords(NamedTuple):
    """One sentence, as the encoder cut and read it."""

    spans: Array  # (subwords, 2): start and end in the text
    states: Array  # (subwords, width)

    def over(self, spans: Array) -> Array:
        """For each span, the mean state of the subwords that overlap it, or zeros if none does: (spans, width)."""
        starts, ends = spans[:, :1], spans[:, 1:]
        overlaps = (starts < self.spans[:, 1]) & (self.spans[:, 0] < ends)
        shares = overlaps / np.maximum(overlaps.sum(axis=1, keepdims=True), 1)
        states: Array = shares.astype(np.float32) @ self.states.astype(np.float32, copy=False)
        return states


Encode = Callable[[Sequence[str]], list[Subwords]]


def spans_of(tokens: Sequence[Token]) -> Array:
    return np.array([(token["start"], token["end"]) for token in tokens], np.int16)


def token_states(encode: Encode, texts: Sequence[str], spans: Sequence[Array]) -> Array:
    """The encoder's state for each token, the sentences end to end: (tokens, width)."""
    return np.concatenate([subwords.over(own) for subwords, own in zip(encode(texts), spans, strict=True)])
